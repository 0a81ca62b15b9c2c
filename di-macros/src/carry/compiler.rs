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
        let mut arguments = Vec::new();
        for argument in std::env::args_os().skip(1) {
            let argument = argument.to_string_lossy();
            match argument.strip_prefix('@').map(std::fs::read_to_string) {
                Some(Ok(file)) => arguments.extend(file.lines().map(String::from)),
                _ => arguments.push(argument.into_owned()),
            }
        }
        Self(arguments)
    }

    pub fn has(&self, flag: &str) -> bool {
        self.0.iter().any(|argument| argument == flag)
    }

    /// The values of an option that has these names, written as `--name value`, `--name=value` or `-Nvalue`.
    pub fn values(&self, names: &[&str]) -> Vec<&str> {
        let mut values = Vec::new();
        for (at, argument) in self.0.iter().enumerate() {
            match names.iter().find_map(|name| argument.strip_prefix(name)) {
                Some("") => values.extend(self.0.get(at + 1).map(String::as_str)),
                Some(attached) => values.push(attached.trim_start_matches('=')),
                None => {}
            }
        }
        values
    }

    /// Whether a crate of this name is in every scope.
    pub fn has_crate(&self, name: &str) -> bool {
        let is_it = |value: &&str| value.split('=').next() == Some(name);
        matches!(name, "core" | "std") || self.values(&["--extern"]).iter().any(is_it)
    }
}

#[cfg(test)]
mod tests {
    use super::Arguments;

    #[test]
    fn an_option_is_found_in_each_of_its_spellings() {
        let line = "-C a --codegen=b -Cc --codegen d --emit e";
        let arguments = Arguments(line.split(' ').map(String::from).collect());
        assert_eq!(arguments.values(&["-C", "--codegen"]), ["a", "b", "c", "d"]);
    }
}
