//! What can be known of the compiler that runs the macros.

/// Whether this is Rust 1.93 or older, where a macro that a macro defines is ambiguous (E0659) by every
/// path if it shadows a glob import of another.
///
/// Macros run in the compiler that built them, and a build script would slow every user down. So this
/// asks for a method that 1.94 added: before that, the trait's is found.
#[allow(unstable_name_collisions, clippy::incompatible_msrv)]
pub fn refuses_shadowed_macros() -> bool {
    #[allow(dead_code)]
    trait Older {
        fn element_offset(&self, _: &u8) -> [usize; 0] {
            []
        }
    }
    impl Older for [u8] {}
    size_of_val(&[0_u8][..].element_offset(&0)) == 0
}

/// The compiler's command line, with each `@file` replaced by its lines.
#[derive(Debug)]
pub struct Arguments(Vec<String>);

impl Arguments {
    pub fn of_compiler() -> Self {
        Self::new(
            std::env::args_os()
                .skip(1)
                .map(|argument| argument.to_string_lossy().into_owned()),
        )
    }

    fn new(written: impl Iterator<Item = String>) -> Self {
        let expanded = written.flat_map(|argument| {
            match argument.strip_prefix('@').map(std::fs::read_to_string) {
                Some(Ok(file)) => file.lines().map(String::from).collect(),
                _ => vec![argument],
            }
        });
        Self(expanded.collect())
    }

    pub fn has(&self, flag: &str) -> bool {
        self.0.iter().any(|argument| argument == flag)
    }

    /// The values of an option that has these names, written as `--name value`, `--name=value` or `-Nvalue`.
    pub fn values<'a>(&'a self, names: &'a [&str]) -> impl Iterator<Item = &'a str> {
        self.0.iter().enumerate().filter_map(|(at, argument)| {
            match names.iter().find_map(|name| argument.strip_prefix(name))? {
                "" => self.0.get(at + 1).map(String::as_str),
                attached => Some(attached.trim_start_matches('=')),
            }
        })
    }

    /// Whether a crate of this name is in every scope.
    pub fn has_crate(&self, name: &str) -> bool {
        matches!(name, "core" | "std")
            || self
                .values(&["--extern"])
                .any(|value| value.split('=').next() == Some(name))
    }
}

#[cfg(test)]
mod tests {
    use super::Arguments;

    #[test]
    fn an_option_is_found_in_each_of_its_spellings() {
        let line = "-C a --codegen=b -Cc --codegen d --emit e";
        let arguments = Arguments::new(line.split(' ').map(String::from));
        assert!(
            arguments
                .values(&["-C", "--codegen"])
                .eq(["a", "b", "c", "d"])
        );
    }
}
