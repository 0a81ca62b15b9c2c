//! Checks an entry's pins against its provider, and lists their sources.

use super::{ListedId, Pinned, Walk, Within, stamp};
use crate::{
    diagnostics::{Diagnostic, Spot, closest, join_or},
    lean::LeanCollect,
    model::{Kind, Pin, PinSource},
};

impl<'a> Walk<'a, '_> {
    pub(super) fn pin(&mut self, id: ListedId, pin: &'a Pin, outer: &Within, root: Spot) {
        let spot = if outer.is_foreign { root } else { pin.spot };
        let argument = |name: &String| self.catalog.arguments.get(name.as_str()).copied();
        let source = match &pin.source {
            PinSource::Argument(name) => argument(name).map(Pinned::Provider),
            PinSource::ArgumentField(name, field) => {
                argument(name).map(|id| Pinned::FieldOf(id, field.clone()))
            }
            PinSource::Field(owner, field) => {
                let mut owner = owner.clone();
                stamp(&mut owner, id);
                Some(Pinned::Field(owner, field.clone()))
            }
            PinSource::Provider(source) => self
                .entry(
                    source,
                    &Within {
                        is_pin_source: true,
                        ..outer.clone()
                    },
                )
                .map(Pinned::Provider),
        };
        let source = source.unwrap_or_else(|| {
            if !matches!(pin.source, PinSource::Provider(_)) {
                self.fail(
                    Diagnostic::new(
                        spot,
                        format!(
                            "`{}` is pinned to an argument that `#[cfg]` removes",
                            pin.param
                        ),
                    )
                    .help("put the entry under the same `#[cfg]`"),
                );
            }
            Pinned::Broken
        });
        let listed = &self.listed[id];
        let names: Vec<&str> = listed
            .provider
            .params
            .iter()
            .map(|param| param.name.as_str())
            .filter(|name| !name.is_empty())
            .lean_collect();
        let (label, what) = (
            &listed.label,
            if listed.provider.is_struct() {
                "field"
            } else {
                "parameter"
            },
        );
        let error = if listed.provider.kind == Kind::Fields {
            Diagnostic::new(spot, format!("`{label}` has no parameters to pin"))
                .help("remove the pin")
        } else if !names.contains(&pin.param.as_str()) {
            let help = match closest(&pin.param, names.iter().copied()) {
                Some(near) => format!("did you mean `{near}`?"),
                None if names.is_empty() => "remove the pin".into(),
                None => format!("you can pin {}", join_or(&names)),
            };
            Diagnostic::new(
                spot,
                format!("`{label}` has no injected {what} `{}`", pin.param),
            )
            .help(help)
        } else if listed.provider.options.decorates.as_ref() == Some(&pin.param) {
            Diagnostic::new(
                spot,
                format!(
                    "`{}` takes what `{label}` decorates, so it cannot be pinned",
                    pin.param
                ),
            )
            .help("remove the pin, or `decorate`")
        } else if listed
            .pins
            .iter()
            .any(|(param, known, _)| *param == pin.param && !known.is_same(&source))
        {
            Diagnostic::new(
                spot,
                format!(
                    "the {what} `{}` of `{label}` is pinned to two sources",
                    pin.param
                ),
            )
            .help("remove one pin: a provider is called once, however often it is listed")
        } else {
            return self.listed[id].pins.push((pin.param.clone(), source, spot));
        };
        self.fail(error);
    }
}
