//! Grows a program, one feature at a time, out of what is on offer so far.

use super::{
    Entry, Form, Need, Offer, OfferId, Program, Provider, ProviderId, Style, Subject, Supply,
    Vocabulary,
};
use crate::tests::dice::Dice;

pub struct Builder<'a> {
    pub dice: &'a mut Dice,
    pub vocabulary: Vocabulary,
    pub program: Program,
    /// The offers that a new provider may take.
    pub open: Vec<OfferId>,
    untaken: Vec<OfferId>,
    names: usize,
}

impl Program {
    pub fn generate(dice: &mut Dice, vocabulary: Vocabulary) -> Self {
        let (is_async, defers) = (dice.one_in(2), dice.one_in(3));
        let program = Self {
            is_async,
            is_concurrent: is_async && dice.one_in(2),
            defers,
            shares_by_rc: !defers && dice.one_in(5),
            borrows_pointers: dice.one_in(3),
            ..Self::default()
        };
        let mut builder = Builder {
            dice,
            vocabulary,
            program,
            open: Vec::new(),
            untaken: Vec::new(),
            names: 0,
        };
        let features = vocabulary.features();
        for _ in 0..=builder.dice.below(12) {
            features[builder.dice.below(features.len())](&mut builder);
            if defers && builder.dice.one_in(2) {
                builder.deferral();
            }
        }
        builder.finish()
    }

    /// As [`Self::generate`], with closures among the effects too.
    pub fn seeded(seed: u64, vocabulary: Vocabulary) -> Self {
        let mut dice = Dice::seeded(seed);
        let mut program = Self::generate(&mut dice, vocabulary);
        program.inline_effects(&mut dice);
        program
    }

    pub fn is_per_call(&self, offer: OfferId) -> bool {
        let reach = self.reach(vec![offer], &|supply| {
            matches!(supply, Supply::Factory { .. })
        });
        reach
            .providers
            .iter()
            .any(|&id| self.providers[id].is_per_call)
    }

    pub fn is_transient(&self, offer: OfferId) -> bool {
        self.giver(offer).is_some_and(|giver| giver.is_transient)
    }

    /// The provider of an offer of one of the `T…` types.
    pub fn giver(&self, offer: OfferId) -> Option<&Provider> {
        match &self.offers[offer] {
            Offer {
                ty,
                supply: Supply::Output(id, _),
                ..
            } if ty.starts_with('T') => Some(&self.providers[*id]),
            _ => None,
        }
    }
}

impl Builder<'_> {
    pub fn name(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    pub fn ty(&self, offer: OfferId) -> String {
        self.program.offers[offer].ty.clone()
    }

    /// An open offer, and more often one that nothing takes yet, so that little is left unused.
    pub fn choose(&mut self, fits: &dyn Fn(&Program, OfferId) -> bool) -> Option<OfferId> {
        let from = if self.untaken.is_empty() || self.dice.one_in(2) {
            &self.open
        } else {
            &self.untaken
        };
        let fitting: Vec<_> = from
            .iter()
            .copied()
            .filter(|&offer| fits(&self.program, offer))
            .collect();
        self.dice.pick(&fitting)
    }

    pub fn take(&mut self, offer: OfferId) -> Need {
        let Offer {
            ty,
            forms,
            supply,
            is_single,
        } = &self.program.offers[offer];
        self.untaken.retain(|&other| other != offer);
        self.open.retain(|&other| other != offer || !is_single);
        let mut form = forms[self.dice.below(forms.len())];
        if self.program.borrows_pointers
            && matches!(form, Form::Shared | Form::Boxed)
            && self.dice.one_in(2)
        {
            form = form.borrowed();
        }
        let may_be_optional = !supply.is_deferred() && !ty.starts_with("Option") && !form.is_impl();
        let is_optional = matches!(supply, Supply::Absent | Supply::Content { .. })
            || (may_be_optional && self.dice.one_in(8));
        Need {
            offer,
            form,
            is_optional,
        }
    }

    pub fn needs(&mut self, fits: &dyn Fn(&Program, OfferId) -> bool) -> Vec<Need> {
        let mut needs = Vec::new();
        for _ in 0..self.dice.below(4) {
            let Some(offer) = self.choose(fits) else {
                continue;
            };
            needs.push(self.take(offer));
            // Ownership is hardest where one taker wants two parts of a value.
            if let Supply::Output(id, _) = self.program.offers[offer].supply {
                let is_sibling = |program: &Program, other: OfferId| {
                    other != offer
                        && fits(program, other)
                        && matches!(program.offers[other].supply, Supply::Output(giver, _) if giver == id)
                };
                needs.extend(self.choose(&is_sibling).map(|sibling| self.take(sibling)));
            }
        }
        needs
    }

    /// A function with no needs and no output yet.
    pub fn function(&mut self) -> Provider {
        Provider {
            name: self.name("p"),
            is_async: self.program.is_async && self.dice.one_in(2),
            is_fallible: self.dice.one_in(6),
            has_cleanup: self.dice.one_in(6),
            ..Provider::default()
        }
    }

    /// A function that builds `ty` from some of what is on offer.
    pub fn function_of(&mut self, ty: &str, held: Form) -> Provider {
        let built = format!("{ty}::new(term)");
        let value = match held {
            Form::Borrowed => format!("&*Box::leak(Box::new({built}))"),
            Form::Owned => built,
            _ => format!("{}::new({built})", self.program.pointer(held)),
        };
        Provider {
            needs: self.needs(&|_, _| true),
            output: Some((
                self.program.spell(ty, held).replace('&', "&'static "),
                value,
            )),
            types: vec![ty.into()],
            held,
            ..self.function()
        }
    }

    /// A function that builds a new type.
    pub fn fresh(&mut self, held: Form) -> Provider {
        let ty = self.name("T");
        self.function_of(&ty, held)
    }

    pub fn add(&mut self, mut provider: Provider) -> ProviderId {
        provider.is_per_call |= provider
            .needs
            .iter()
            .any(|need| self.program.is_per_call(need.offer));
        self.program.providers.push(provider);
        self.program.providers.len() - 1
    }

    pub fn entry(&mut self, subject: Subject) -> &mut Entry {
        let at = self.program.entries.len();
        self.program.entries.push(Entry::of(subject));
        &mut self.program.entries[at]
    }

    pub fn last_entry(&mut self) -> &mut Entry {
        self.program
            .entries
            .last_mut()
            .expect("an entry was just listed")
    }

    /// Adds and lists a provider. Its output is not open yet.
    pub fn list(&mut self, provider: Provider) -> OfferId {
        let id = self.add(provider);
        self.entry(Subject::Provider(id));
        self.output(id, 0, "")
    }

    /// As [`Self::list`], but an argument has no entry.
    pub fn provide(&mut self, provider: Provider) -> OfferId {
        if provider.style != Style::Argument {
            return self.list(provider);
        }
        let id = self.add(provider);
        self.output(id, 0, "")
    }

    pub fn output(&mut self, id: ProviderId, position: usize, suffix: &str) -> OfferId {
        let provider = &self.program.providers[id];
        let mut forms = vec![Form::Borrowed, Form::Owned];
        match provider.held {
            Form::Borrowed => {}
            Form::Shared => forms.push(Form::Shared),
            _ => forms.extend([Form::Shared, Form::Boxed, Form::Borrowed, Form::Owned]),
        }
        self.offer(
            provider.types[position].clone(),
            &forms,
            Supply::Output(id, suffix.into()),
        )
    }

    pub fn offer(&mut self, ty: String, forms: &[Form], supply: Supply) -> OfferId {
        self.program.offers.push(Offer {
            ty,
            forms: forms.to_vec(),
            supply,
            is_single: false,
        });
        self.program.offers.len() - 1
    }

    /// Declares `name` as a type alias of `ty`, and lists the entry that joins them.
    pub fn alias(&mut self, name: String, ty: &str, forms: &[Form], supply: Supply) -> OfferId {
        self.program.items.push(format!("pub type {name} = {ty};"));
        let text = format!("alias {name} = {ty}");
        let offer = self.offer(name, forms, supply);
        self.entry(Subject::Text(text, vec![offer]));
        offer
    }

    pub fn publish(&mut self, offer: OfferId) {
        self.open.push(offer);
        self.untaken.push(offer);
    }

    /// Gives most of what nothing takes to one last provider, and chooses the result.
    fn finish(mut self) -> Program {
        let is_left = |builder: &Self, per_call| -> Vec<OfferId> {
            builder
                .untaken
                .iter()
                .copied()
                .filter(|&offer| builder.program.is_per_call(offer) == per_call)
                .collect()
        };
        let per_call = is_left(&self, true);
        if !per_call.is_empty() {
            let mut handler = self.fresh(Form::Owned);
            handler
                .needs
                .extend(per_call.into_iter().map(|offer| self.take(offer)));
            self.factory_of(handler);
        }
        let mut root = self.fresh(Form::Owned);
        root.needs
            .retain(|need| !self.program.is_per_call(need.offer));
        for offer in is_left(&self, false) {
            if !self.dice.one_in(10) {
                root.needs.push(self.take(offer));
            }
        }
        self.dice.shuffle(&mut root.needs);
        let root = self.list(root);
        let mut result = vec![Need::new(root, Form::Owned)];
        let beside = self.choose(&|program, offer| {
            program
                .giver(offer)
                .is_some_and(|giver| giver.style != Style::FactoryArgument)
                && !program.is_per_call(offer)
        });
        result.extend(
            beside
                .map(|offer| self.take(offer))
                .filter(|need| !need.form.is_reference()),
        );
        self.dice.shuffle(&mut result);
        self.program.result = result;
        self.program.relist(self.dice, false);
        self.program
    }
}
