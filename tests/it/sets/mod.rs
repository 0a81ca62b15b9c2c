//! Sets: marked modules, `provider_set!`, and the ways to name either.

mod declared;
mod modules;
mod paths;
