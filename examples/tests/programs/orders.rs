use di_core_examples::example;

use crate::output_of;

#[test]
fn places_and_cancels_an_order_on_the_production_set() {
    assert_eq!(
        output_of(&mut example("orders")),
        "charged $24.50\n\
         placed order 1\n\
         refunded $24.50\n\
         cancelled order 1\n\
         cannot cancel order 1 again: no such order is open\n"
    );
}
