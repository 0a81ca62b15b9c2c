use di_core::inject;

inject! {
    // Mistake: a need of another crate's provider is missing.
    fn missing() -> faulty::storage::Users { faulty::storage }

    // Mistake: another crate's set holds a cycle.
    fn cycle() -> faulty::ring::Orders { faulty::ring }

    // Mistake: another crate's set provides what a local entry does.
    fn duplicate(url: faulty::Url) -> faulty::storage::Users {
        faulty::storage, value faulty::storage::Pool = faulty::storage::Pool
    }

    // Mistake: another crate's provider can fail.
    fn fallible() -> faulty::Url { faulty::read_url }

    // Mistake: another crate's set is unused.
    fn unused(url: faulty::Url) -> faulty::Url { faulty::ring }
}

fn main() {}
