//! A type as Rust, for messages and pictures.

use super::ty::{Head, Name, Ty};
use std::fmt::{self, Display, Formatter};

pub fn joined<T: Display>(parts: &[T], separator: &str) -> String {
    let mut texts = Vec::new();
    for part in parts {
        texts.push(part.to_string());
    }
    texts.join(separator)
}

/// `(inputs) -> output`.
fn write_call(f: &mut Formatter<'_>, args: &[Ty]) -> fmt::Result {
    for arg in args {
        match arg.head {
            Head::Tuple => write!(f, "({})", joined(&arg.args, ", "))?,
            _ => write!(f, " -> {}", joined(&arg.args, ""))?,
        }
    }
    Ok(())
}

fn write_path(f: &mut Formatter<'_>, path: &Name, args: &[Ty]) -> fmt::Result {
    for module in &path.qualifier {
        write!(f, "{module}::")?;
    }
    f.write_str(&path.name)?;
    let unqualified = path.name.trim_start_matches("Async");
    match (unqualified, args) {
        (_, []) => Ok(()),
        ("Fn" | "FnMut" | "FnOnce", [inputs, ..]) if inputs.head == Head::Tuple => {
            write_call(f, args)
        }
        _ => write!(f, "<{}>", joined(args, ", ")),
    }
}

/// After `&` or `*const`, several bounds need parentheses.
fn write_pointee(f: &mut Formatter<'_>, pointee: &Ty) -> fmt::Result {
    if pointee.is_trait() && pointee.args.len() > 1 {
        write!(f, "({pointee})")
    } else {
        pointee.fmt(f)
    }
}

impl Display for Ty {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match (&self.head, self.args.as_slice()) {
            (Head::Named(path), args) => write_path(f, path, args),
            (Head::Function(qualifiers), args) => {
                write!(f, "{qualifiers}fn")?;
                write_call(f, args)
            }
            (Head::Param(text) | Head::Verbatim(text), _) => f.write_str(text),
            (Head::Lifetime(name), _) if name.is_empty() => f.write_str("'_"),
            (Head::Lifetime(name), _) => write!(f, "'{name}"),
            (Head::Ref | Head::RefMut, [lifetime, referent]) => {
                f.write_str("&")?;
                if lifetime.to_string() != "'_" {
                    write!(f, "{lifetime} ")?;
                }
                if self.head == Head::RefMut {
                    f.write_str("mut ")?;
                }
                write_pointee(f, referent)
            }
            (Head::ConstPointer, [pointee]) => {
                f.write_str("*const ").and(write_pointee(f, pointee))
            }
            (Head::MutPointer, [pointee]) => f.write_str("*mut ").and(write_pointee(f, pointee)),
            (Head::Projection, [owner, item]) => write!(f, "<{owner}>::{item}"),
            (Head::Projection, [owner, item, bound]) => write!(f, "<{owner} as {bound}>::{item}"),
            (Head::Dyn, bounds) => write!(f, "dyn {}", joined(bounds, " + ")),
            (Head::Impl, bounds) => write!(f, "impl {}", joined(bounds, " + ")),
            (Head::MaybeSized, _) => f.write_str("?Sized"),
            (Head::Captures, args) => write!(f, "use<{}>", joined(args, ", ")),
            (Head::Tuple, [only]) => write!(f, "({only},)"),
            (Head::Slice | Head::Array, args) => write!(f, "[{}]", joined(args, "; ")),
            (Head::Assoc(name), args) => write!(f, "{name} = {}", joined(args, "")),
            (_, args) => write!(f, "({})", joined(args, ", ")),
        }
    }
}
