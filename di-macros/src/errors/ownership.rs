//! A value that cannot be lent, moved or shared as its takers ask.

use super::cast::{Giver, Taker};
use super::message::{Message, say};
use crate::model::Ty;

pub enum Ownership {
    WrongForm {
        taker: Taker,
        needed: Ty,
        giver: Giver,
        provided: Ty,
        is_shared_field: bool,
        fix: FormFix,
    },
    SharedTwoWays([(Taker, Ty); 2]),
    /// rustc decides this one. A `const` injector copies.
    NotClone {
        ty: Ty,
        taker: Taker,
        obstacle: Obstacle,
        is_const: bool,
    },
    SecondOwner {
        ty: Ty,
        giver: Giver,
        taker: Taker,
        rival: Option<Taker>,
        is_in_factory: bool,
    },

    MutatedAndTaken {
        ty: Ty,
        mutator: Taker,
        other: Taker,
        is_kept: bool,
    },
    MutatedTooLate {
        ty: Ty,
        mutator: Taker,
        other: Taker,
    },
    MutatedInClosure(Ty, Taker, String),
    MutationKeptConcurrently(Taker),

    /// rustc decides this one.
    NotForThreads {
        ty: Ty,
        giver: Giver,
        closure: String,
        is_factory: bool,
    },
    CapturedRc(Ty, Taker, String),
    CapturedBorrow {
        lent: Ty,
        giver: Giver,
        taker: Taker,
        closure: String,
    },
    /// `keeper` has to outlive the borrow of `ty` that `borrower` takes as `taken`.
    BorrowEscapes {
        ty: Ty,
        giver: Giver,
        /// The injector, factory or `Lazy` whose local it is.
        owner: String,
        is_in_injector: bool,
        borrower: Taker,
        taken: Ty,
        keeper: Option<Taker>,
        /// The borrower's return type, if it is an `impl Trait` that does not say what it captures.
        opaque: Option<Ty>,
    },
}

#[derive(Clone, Copy)]
pub enum FormFix {
    TakeAsProvided,
    ProvideConcrete,
    ProvideByValue,
    TakeBehindPointer,
}

/// Why a taker by value cannot have the value itself.
pub enum Obstacle {
    TakenTwice,
    /// The taker is a collection with a `transient` member.
    InEachCollection,
    OwnedLater(Taker),
    BorrowedLater(Taker),
    BorrowKept(Taker),
    Shared(Taker),
    NotGivenAway(Giver),
    /// The taker is a factory or a `Lazy`.
    OnlyLent(Giver),
    /// What a factory creates cannot keep a borrow, so a struct cannot take one instead.
    NeededByEachCall {
        factory: String,
        is_struct: bool,
    },
    StructInUse,
}

fn not_clone(ty: &Ty, taker: &Taker, obstacle: &Obstacle, is_const: bool) -> Message {
    let takes = format!("{taker} takes it by value");
    let reason = match obstacle {
        Obstacle::TakenTwice => format!("{takes} twice"),
        Obstacle::InEachCollection => {
            format!("each taker gets its own {taker}, because a member is `transient`")
        }
        Obstacle::OwnedLater(other) => format!("both {taker} and {other} take it by value"),
        Obstacle::BorrowedLater(other) => format!("{takes} while {other} still has to borrow it"),
        Obstacle::BorrowKept(other) => format!("{takes} while {other} keeps a borrow of it"),
        Obstacle::Shared(other) => format!("{takes} while {other} shares it"),
        Obstacle::NotGivenAway(giver) => format!("{takes}, and {giver} does not give it away"),
        Obstacle::OnlyLent(giver) => {
            format!("{taker} owns what it captures, and {giver} only lends it")
        }
        Obstacle::NeededByEachCall { factory, .. } => {
            format!("{takes} in each call of `{factory}`")
        }
        Obstacle::StructInUse => format!("{takes} from a struct that is still in use"),
    };
    let instead = match obstacle {
        _ if is_const => format!("take `&{ty}`"),
        Obstacle::InEachCollection => "hold the members in `Arc`s".into(),
        Obstacle::OnlyLent(_) => format!("provide `{ty}` by value or as `Arc<{ty}>`"),
        Obstacle::NeededByEachCall {
            is_struct: true, ..
        } => format!("take `Arc<{ty}>`"),
        _ => format!("take `&{ty}` or `Arc<{ty}>`"),
    };
    let bound = if is_const { "Copy" } else { "Clone" };
    say!("`{ty}` is not `{bound}`, but {reason}").help(format!("{instead}, or derive `{bound}`"))
}

impl Ownership {
    pub(super) fn message(&self) -> Message {
        match self {
            Self::WrongForm {
                taker,
                needed,
                giver,
                provided,
                is_shared_field,
                fix,
            } => {
                let ty = provided.core();
                let behind = if *is_shared_field {
                    " behind a shared struct"
                } else {
                    ""
                };
                say!("{taker} needs `{needed}`, but {giver} provides `{provided}`{behind}").help(
                    match fix {
                        FormFix::TakeAsProvided => {
                            format!("take `{provided}`, or provide it by value")
                        }
                        FormFix::ProvideConcrete => format!(
                            "static dispatch needs the concrete type: provide that and bind it, \
                             or take `&{ty}` or `{provided}`"
                        ),
                        FormFix::ProvideByValue => format!(
                            "provide it by value, so that it can be changed before it is shared; \
                             or take `&{ty}`"
                        ),
                        FormFix::TakeBehindPointer => "a `dyn` has no size: take it in a `Box` or \
                                                       an `Arc`, or by reference"
                            .into(),
                    },
                )
            }
            Self::SharedTwoWays([(first, one), (second, other)]) => {
                let second = if first == second {
                    String::new()
                } else {
                    format!("{second} needs ")
                };
                say!(
                    "{first} needs `{one}` and {second}`{other}`, but one value is shared in one \
                     way"
                )
                .help("use `Arc` in both places, or `Rc` in both")
            }
            Self::NotClone {
                ty,
                taker,
                obstacle,
                is_const,
            } => not_clone(ty, taker, obstacle, *is_const),
            Self::SecondOwner {
                ty,
                giver,
                taker,
                rival,
                is_in_factory,
            } => {
                let transient = || "mark its provider `transient`".to_owned();
                let (problem, fix) = match rival {
                    Some(rival) => (format!("both {taker} and {rival} take it"), transient()),
                    None if *is_in_factory => (
                        format!("{taker} takes it in each call of a factory"),
                        format!("add `scoped` to the options of {giver}"),
                    ),
                    None => (
                        format!("{taker} takes it from a value that is shared"),
                        transient(),
                    ),
                };
                say!("a `Box<{ty}>` has one owner, but {problem}").help(format!(
                    "take `Arc<{ty}>` or `{}` in each place, or {fix}",
                    Ty::reference(ty.clone())
                ))
            }
            Self::MutatedAndTaken {
                ty,
                mutator,
                other,
                is_kept,
            } => {
                let when = if *is_kept {
                    "while that borrow is kept"
                } else {
                    "at the same time"
                };
                say!("{mutator} takes `&mut {ty}`, and {other} takes it {when}")
                    .help("let only one of them take it, or use `&` with interior mutability")
            }
            Self::MutatedTooLate { ty, mutator, other } => {
                say!("{mutator} takes `&mut {ty}`, but {other} has to see the value first")
                    .detail("a value is changed only before any other taker sees it")
                    .help(format!(
                        "let `{}` not depend on what takes `{ty}`; if both are effects, list it \
                         first",
                        mutator.label
                    ))
            }
            Self::MutatedInClosure(ty, mutator, closure) => say!(
                "{mutator} changes `{ty}` inside `{closure}`, but that value is built outside and \
                 shared"
            )
            .help(format!(
                "take `&{ty}`, or mark its provider `scoped` so that each call has its own"
            )),
            Self::MutationKeptConcurrently(mutator) => {
                say!("{mutator} keeps a `&mut` borrow, which `#[concurrent]` cannot lend")
                    .help("let it take the value itself, or remove `#[concurrent]`")
            }

            Self::NotForThreads {
                ty,
                giver,
                closure,
                is_factory,
            } => {
                let scoped = if *is_factory && !giver.is_argument {
                    format!(
                        ", or mark `{}` `scoped` so that each call has its own",
                        giver.label
                    )
                } else {
                    String::new()
                };
                say!("`{closure}` keeps the `{ty}` of {giver}, which is not `Send + Sync`").help(
                    format!("use `Arc` and `Mutex` in it, in place of `Rc` and `RefCell`{scoped}"),
                )
            }
            Self::CapturedRc(ty, taker, closure) => say!(
                "`{closure}` must be `Send + Sync`, so it cannot capture `Rc<{ty}>` for {taker}"
            )
            .help(format!("use `Arc<{ty}>`")),
            Self::CapturedBorrow {
                lent,
                giver,
                taker,
                closure,
            } => say!(
                "`{closure}` owns what it captures, but {giver} only lends `{lent}` to {taker}"
            )
            .help("provide an owned value, an `Arc` or a `&'static` reference"),
            Self::BorrowEscapes {
                ty,
                giver,
                owner,
                is_in_injector,
                borrower,
                taken,
                keeper,
                opaque,
            } => {
                let lend = if *is_in_injector {
                    format!(", or take `&{ty}` as an argument of `{owner}`")
                } else {
                    String::new()
                };
                match keeper {
                    None => say!(
                        "{borrower} is `{taken}`, which would outlive the value that it borrows"
                    )
                    .help(format!("write `{ty}` or `Arc<{ty}>`{lend}")),
                    Some(keeper) => say!(
                        "{borrower} keeps its borrow of `{ty}`, but {keeper} has to outlive that"
                    )
                    .maybe_help(opaque.as_ref().map(|opaque| {
                        format!("if `{opaque}` holds no borrow, add `+ use<>` to it")
                    }))
                    .help(format!(
                        "let `{}` take `{ty}` or `Arc<{ty}>`{lend}",
                        borrower.label
                    )),
                }
                .detail(format!(
                    "`{ty}` comes from {giver}, and is dropped when `{owner}` returns"
                ))
            }
        }
    }
}
