//! Collections and decorators of types that share a name, each beside its own set.

use di_core::inject;

/// Defines a module whose set collects `Item`s and decorates a `Total`.
/// Outside a marked module, the contributors and the need must both qualify `Item`.
macro_rules! department {
    ($name:ident, $($item:literal),*; times $factor:literal) => {
        mod $name {
            use di_core::{provider, provider_set};

            pub struct Item(u8);
            pub struct Total(pub u8);

            #[provider]
            fn total(items: Vec<super::$name::Item>) -> Total {
                Total(items.iter().map(|item| item.0).sum())
            }

            #[provider(decorate)]
            fn scaled(total: Total) -> Total {
                Total(total.0 * $factor)
            }

            provider_set! { pub providers { $(collect value super::$name::Item = Item($item),)* total, scaled } }
        }
    };
}

department!(sales, 1, 2; times 10);
department!(support, 4; times 2);

#[test]
fn each_set_fills_its_own_collection_and_decorates_its_own_type() {
    inject! { fn init() -> (sales::Total, support::Total) { sales::providers, support::providers } }
    let (sales, support) = init();
    assert_eq!((sales.0, support.0), (30, 8));
}
