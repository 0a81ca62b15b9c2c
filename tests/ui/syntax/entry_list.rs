use di_core::{inject, provider};

#[provider]
struct Pool;

#[provider]
struct App {
    pool: Pool,
}

inject! {
    // Mistake: no comma.
    fn no_comma() -> App { Pool App }

    // Mistake: a semicolon for a comma.
    fn semicolon() -> App { Pool; App }

    // Mistake: two commas.
    fn two_commas() -> App { Pool,, App }

    // Mistake: a literal.
    fn literal() -> App { "Pool", App }

    // Mistake: brackets around the list.
    fn brackets() -> App { [Pool, App] }

    // Mistake: a glob.
    fn glob() -> App { self::*, App }

    // Mistake: a group, as in `use`.
    fn group() -> App { self::{Pool, App} }

    // Mistake: type arguments on a provider.
    fn turbofish() -> App { Pool::<u8>, App }

    // Mistake: an attribute that means nothing on an entry.
    fn attribute() -> App { #[inline] Pool, App }

    // Mistake: an attribute without an entry.
    fn dangling() -> App { Pool, App, #[allow(unused)] }
}

fn main() {}
