//! syn parses by recursion, so a type that is deep enough would overflow the compiler's stack.

use crate::errors::{Fallible, Limit};
use proc_macro2::{Delimiter, Spacing};
use syn::buffer::Cursor;

/// Checks the types from `cursor` on, up to a body or to the first of `ends` outside all brackets.
pub fn check_nesting(cursor: Cursor, ends: &[char]) -> Fallible<()> {
    check(cursor, ends, 0)
}

fn check(mut cursor: Cursor, ends: &[char], outer: usize) -> Fallible<()> {
    // The depth outside each `<` that is open.
    let mut angles = Vec::new();
    let (mut depth, mut follows_minus) = (outer, false);
    loop {
        if depth > Limit::TYPE_NESTING {
            return Err(Limit::TypeNesting.at(cursor.prev_span()));
        }
        let is_arrow = std::mem::take(&mut follows_minus);
        cursor = if let Some((inside, delimiter, _, next)) = cursor.any_group() {
            match delimiter {
                Delimiter::Brace if angles.is_empty() => return Ok(()),
                _ => check(inside, &[], depth + 1)?,
            }
            next
        } else if let Some((punct, next)) = cursor.punct() {
            match punct.as_char() {
                end if angles.is_empty() && ends.contains(&end) => return Ok(()),
                '<' => {
                    angles.push(depth);
                    depth += 1;
                }
                '>' if !is_arrow => depth = angles.pop().unwrap_or(outer),
                '>' | '&' | '*' => depth += 1,
                ',' => depth = angles.last().map_or(outer, |depth| depth + 1),
                other => follows_minus = other == '-' && punct.spacing() == Spacing::Joint,
            }
            next
        } else if let Some((_, next)) = cursor.token_tree() {
            next
        } else {
            return Ok(());
        };
    }
}
