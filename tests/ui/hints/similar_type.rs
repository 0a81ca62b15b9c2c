use di_core::{inject, provider};

struct UserRepo;
struct UsersRepo;
struct HttpClient;
struct HTTPClient;
struct Cache<T>(T);

#[provider]
fn repo() -> UserRepo {
    UserRepo
}

#[provider]
fn client() -> HttpClient {
    HttpClient
}

#[provider]
fn cache() -> Cache<u32> {
    Cache(0)
}

#[provider]
fn maybe_repo() -> Option<UserRepo> {
    None
}

inject! {
    // Mistake: one letter more.
    fn letter() -> UsersRepo { repo }

    // Mistake: another case.
    fn case() -> HTTPClient { client }

    // Mistake: another type argument.
    fn instance() -> Cache<u64> { cache }

    // Mistake: only an `Option` of it is provided.
    fn optional() -> UserRepo { maybe_repo }
}

fn main() {}
