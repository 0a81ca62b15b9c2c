//! The ways in which a program grows collections.

use super::Form::*;
use super::builder::Builder;
use super::traits::new_trait;
use super::{OfferId, Provider, Supply};

pub fn collection(b: &mut Builder) {
    let mut collection = Collection::new(b);
    for _ in 0..=b.dice.below(3) {
        let provider = collection.contributor(b);
        let member = collection.list(b, provider);
        collection.members.push(member);
    }
    let element = collection.element(b);
    collection.publish(b, &element);
}

/// A collection to which providers add what their `Option` or `Vec` holds, beside plain members.
pub fn flattened(b: &mut Builder) {
    let mut collection = Collection::new(b);
    for at in 0..=b.dice.below(3) {
        let provider = collection.contributor(b);
        let members = match b.dice.below(3) {
            0 if at > 0 => vec![collection.list(b, provider)],
            1 if !collection.is_keyed => collection.list_several(b, provider),
            _ => vec![collection.list_optional(b, provider)],
        };
        collection.members.extend(members);
    }
    let element = collection.element(b);
    collection.publish(b, &element);
}

/// A collection whose members are each built on first use.
pub fn lazy_members(b: &mut Builder) {
    let (mut collection, is_forced) = (Collection::new(b), !b.dice.one_in(3));
    let element = format!("Lazy<{}>", collection.element(b));
    for _ in 0..=b.dice.below(3) {
        let provider = collection.contributor(b);
        let provider = b.fit_for_a_lazy(provider);
        let of = collection.list(b, provider);
        let member = b.offer(element.clone(), &[Owned], Supply::Lazy { of, is_forced });
        collection.members.push(member);
    }
    collection.publish(b, &element);
}

/// A `Vec` or a map, of one type or of the implementors of a trait.
struct Collection {
    is_keyed: bool,
    role: Option<String>,
    /// The type of every member, unless there is a trait.
    ty: String,
    chain: usize,
    members: Vec<OfferId>,
}

impl Collection {
    fn new(b: &mut Builder) -> Self {
        Self {
            is_keyed: b.dice.one_in(3),
            role: b.dice.one_in(2).then(|| new_trait(b)),
            ty: b.name("T"),
            chain: b.program.offers.len(),
            members: Vec::new(),
        }
    }

    fn contributor(&self, b: &mut Builder) -> Provider {
        match self.role {
            Some(_) => b.fresh(Owned),
            None => b.function_of(&self.ty, Owned),
        }
    }

    /// Lists a contribution, with `collect` as an option or before its entry.
    fn list(&self, b: &mut Builder, mut provider: Provider) -> OfferId {
        let options = &mut provider.options;
        let is_by_entry = !self.is_keyed && options.is_empty() && b.dice.one_in(3);
        options.extend((!is_by_entry).then(|| "collect".into()));
        options.extend(
            self.is_keyed
                .then(|| format!(r#"key = "{}""#, self.members.len())),
        );
        options.extend(self.role.iter().map(|role| format!("bind = {role}")));
        let offer = b.list(provider);
        b.last_entry().chain = Some(self.chain);
        b.last_entry().prefix = if is_by_entry { "collect " } else { "" };
        offer
    }

    fn list_optional(&self, b: &mut Builder, mut provider: Provider) -> OfferId {
        let is_some = !b.dice.one_in(3);
        provider.make_optional(is_some);
        provider.options.push("flatten".into());
        let of = self.list(b, provider);
        b.offer(b.ty(of), &[Owned], Supply::Content { of, is_some })
    }

    fn list_several(&self, b: &mut Builder, mut provider: Provider) -> Vec<OfferId> {
        let ty = &provider.types[0];
        provider.output = Some((
            format!("Vec<{ty}>"),
            format!(r#"vec![{ty}::new(term.clone() + ".0"), {ty}::new(term + ".1")]"#),
        ));
        provider.options.push("flatten".into());
        self.list(b, provider);
        let id = b.program.providers.len() - 1;
        vec![b.output(id, 0, ".0"), b.output(id, 0, ".1")]
    }

    fn element(&self, b: &Builder) -> String {
        match &self.role {
            Some(role) => b.program.spell(&format!("dyn {role}"), Shared),
            None => self.ty.clone(),
        }
    }

    fn publish(self, b: &mut Builder, element: &str) {
        let ty = if self.is_keyed {
            format!("BTreeMap<String, {element}>")
        } else {
            format!("Vec<{element}>")
        };
        let offer = b.offer(ty, &[Owned, Borrowed], Supply::Collection(self.members));
        b.publish(offer);
    }
}
