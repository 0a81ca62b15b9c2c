use di_core::inject;

struct Port(u16);
struct Config {
    port: Port,
}

inject! {
    // Wire: InterfaceValueInvalidArg0
    // Mistake: a literal for the type.
    fn literal() -> Port { value 8080 = Port(8080) }

    // Wire: InterfaceValueNotEnoughArgs
    // Mistake: no `= expr`.
    fn no_expression() -> Port { value Port }

    // Mistake: nothing after `=`.
    fn empty_expression() -> Port { value Port = }

    // Mistake: an expression without its type.
    fn no_type() -> Port { value Port(8080) }

    // Mistake: a name, as in `let`.
    fn named() -> Port { value port: Port = Port(8080) }

    // Mistake: `_` for the type.
    fn inferred() -> Port { value _ = Port(8080) }

    // Mistake: a field without its type.
    fn untyped_field(config: Config) -> Port { fields Config { port } }

    // Mistake: no fields.
    fn no_fields(config: Config) -> Port { fields Config {} }

    // Mistake: a field named twice.
    fn repeated_field(config: Config) -> Port { fields Config { port: Port, port: Port } }

    // Mistake: no struct.
    fn no_struct(config: Config) -> Port { fields { port: Port } }
}

fn main() {}
