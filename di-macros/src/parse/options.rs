//! The options of `#[provider(…)]`, and whether they fit the item.

use super::scope::with_self;
use super::stream::{
    comma_or_end, enclosed, name_of, skip, take_group, take_quoted_name, unexpected, within,
};
use super::ty::Typed;
use crate::errors::{Expected, Fallible, Marking, OptionName, Placement, Syntax, Usage, closest};
use crate::model::{Key, Provider, Sharing, Spot, Ty};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{LitStr, Path, Token};

/// Each option, and those that cannot go with it.
const CONFLICTS: [(OptionName, &[OptionName]); 3] = {
    use OptionName::*;
    [
        (Transient, &[Scoped]),
        (Decorate, &[Bind, Alias, Collect, Transient, Scoped]),
        (Fields, &[Bind, Alias, Collect, Decorate, Transient, Scoped]),
    ]
};

#[derive(Default)]
pub struct WrittenOptions {
    written: Vec<(OptionName, Spot)>,
    binds: Vec<Typed>,
    decorated_trait: Option<Typed>,
    success: Option<Ty>,
    key: Option<Key>,
    pub key_path: Option<Path>,
    pub aliases: Vec<(Typed, Typed)>,
    pub set: Option<Ident>,
    pub includes: Vec<Group>,
}

impl WrittenOptions {
    pub fn parse(tokens: TokenStream, here: Placement) -> Fallible<Self> {
        let (options, outcome) = Self::parse_partly(tokens, here);
        outcome.map(|()| options)
    }

    /// Gives those that have no mistake too, so that a block keeps its `set` name.
    pub fn parse_partly(tokens: TokenStream, here: Placement) -> (Self, Fallible<()>) {
        let mut options = Self::default();
        if tokens.is_empty() {
            return (options, Ok(()));
        }
        let outcome = within(&enclosed(tokens, Span::call_site()), |input| {
            let mut outcome = Ok(());
            while !input.is_empty() {
                let mut parsed = options.parse_one(input, here);
                if parsed.is_ok() {
                    parsed = comma_or_end(input, None);
                }
                while parsed.is_err() && !input.is_empty() && !skip::<Token![,]>(input) {
                    input.parse::<proc_macro2::TokenTree>()?;
                }
                outcome = outcome.and(parsed);
            }
            outcome
        });
        let outcome = outcome.and_then(|()| options.check_conflicts());
        (options, outcome)
    }

    fn parse_one(&mut self, input: ParseStream, here: Placement) -> Fallible<()> {
        use OptionName::{Alias, Bind, Include, Set};
        let Ok(ident) = Ident::parse_any(input) else {
            return Err(unexpected(input, Expected::Option, None));
        };
        let (word, spot) = (name_of(&ident), Spot::from(ident.span()));
        let Some(option) = OptionName::from_word(&word) else {
            // `name = …` or `sett = …` is still meant as the block's name.
            let is_name = word == "name" || closest(&word, &["set"]).is_some();
            if is_name && here.options().contains(&Set) && skip::<Token![=]>(input) {
                let _ = self.parse_set_name(input);
            }
            return Err(Marking::UnknownOption(word, here).at(spot));
        };
        if !here.options().contains(&option) {
            return Err(Marking::MisplacedOption(option, here).at(spot));
        }
        if self.has(option) && !matches!(option, Bind | Alias | Include) {
            return Err(Syntax::Twice(word).at(spot));
        }
        if !self.parse_value(input, option)? {
            return Err(Marking::MisshapenOption(option).at(spot));
        }
        self.written.push((option, spot));
        Ok(())
    }

    /// Reads what follows the option's name. Returns whether that has the right shape.
    fn parse_value(&mut self, input: ParseStream, option: OptionName) -> Fallible<bool> {
        use OptionName::{Alias, Bind, Decorate, Fallible, Include, Key, Set};
        if option == Alias && input.cursor().ident().is_some() {
            let name = Typed::parse(input, Usage::Alias(None))?;
            if !skip::<Token![=]>(input) {
                return Ok(false);
            }
            self.aliases.push((name, Typed::parse(input, None)?));
        } else if skip::<Token![=]>(input) {
            match option {
                Bind => self.add_binding(Typed::parse_trait(input)?)?,
                Decorate => self.decorated_trait = Some(Typed::parse_trait(input)?),
                Fallible => self.success = Some(Typed::parse(input, None)?.ty),
                Set => self.parse_set_name(input)?,
                Key => self.parse_key(input)?,
                _ => return Ok(false),
            }
        } else if let Some(list) = take_group(input, Delimiter::Parenthesis) {
            match option {
                Include => self.includes.push(list),
                Set => self.set = syn::parse2(list.stream()).ok(),
                _ => {}
            }
            return Ok(option == Include);
        } else {
            return Ok(!matches!(option, Bind | Alias | Set | Key | Include));
        }
        Ok(true)
    }

    fn add_binding(&mut self, bound: Typed) -> Fallible<()> {
        if self.binds.iter().any(|earlier| earlier.ty == bound.ty) {
            return Err(Marking::BoundTwice(bound.ty).at(bound.spot));
        }
        self.binds.push(bound);
        Ok(())
    }

    fn parse_set_name(&mut self, input: ParseStream) -> Fallible<()> {
        self.set = input.parse()?;
        if self.set.is_some() {
            return Ok(());
        }
        let slip = unexpected(input, Expected::SetName, Usage::WithoutQuotes);
        self.set = take_quoted_name(input);
        Err(slip)
    }

    fn parse_key(&mut self, input: ParseStream) -> Fallible<()> {
        if let Some(text) = input.parse::<Option<LitStr>>()? {
            self.key = Some(Key::Text(text.value()));
            return Ok(());
        }
        let Ok(path) = Path::parse_mod_style(input) else {
            return Err(unexpected(input, Expected::Key, None));
        };
        let mut segments = Vec::new();
        for segment in &path.segments {
            segments.push(name_of(&segment.ident));
        }
        (self.key, self.key_path) = (Some(Key::Path(segments)), Some(path));
        Ok(())
    }

    fn check_conflicts(&self) -> Fallible<()> {
        for &(with, others) in &CONFLICTS {
            for &(option, spot) in &self.written {
                if self.has(with) && others.contains(&option) {
                    return Err(Marking::ConflictingOptions { option, with }.at(spot));
                }
            }
        }
        match (
            self.spot_of(OptionName::Key),
            self.spot_of(OptionName::Flatten),
        ) {
            _ if self.has(OptionName::Collect) => Ok(()),
            (Some(spot), _) => Err(Marking::KeyWithoutCollect.at(spot)),
            (_, Some(spot)) => Err(Marking::FlattenWithoutCollect.at(spot)),
            _ => Ok(()),
        }
    }

    /// The traits that the provider's value must implement.
    pub fn traits(&self) -> Vec<&Typed> {
        let mut traits = Vec::from_iter(&self.binds);
        traits.extend(&self.decorated_trait);
        traits
    }

    pub fn spot_of(&self, option: OptionName) -> Option<Spot> {
        Some(self.written.iter().find(|(it, _)| *it == option)?.1)
    }

    fn has(&self, option: OptionName) -> bool {
        self.spot_of(option).is_some()
    }

    /// Sets the options, before names are resolved.
    pub fn apply(&self, provider: &mut Provider) -> Fallible<()> {
        if self.written.is_empty() {
            return Ok(());
        }
        let options = &mut provider.options;
        options.binds = self.binds.iter().map(|bound| bound.ty.clone()).collect();
        options.decorated_trait = self.decorated_trait.as_ref().map(|bound| bound.ty.clone());
        options.collects = self.has(OptionName::Collect);
        options.key.clone_from(&self.key);
        options.flattens = self.has(OptionName::Flatten);
        options.decorates = self.has(OptionName::Decorate);
        if self.has(OptionName::Transient) {
            options.sharing = Sharing::Transient;
        } else if self.has(OptionName::Scoped) {
            options.sharing = Sharing::Scoped;
        }
        if let Some(spot) = self.spot_of(OptionName::Fallible) {
            let returned = provider.output.future_output().unwrap_or(&provider.output);
            let success = self.success.as_ref().or(returned.first_arg());
            if success.is_none() || returned.path().is_none() {
                return Err(
                    Marking::UnclearSuccess(provider.name.clone(), returned.clone()).at(spot),
                );
            }
            options.success = success.cloned();
        }
        for (name, target) in &self.aliases {
            let target = match provider.plain_shape().parts.first() {
                Some(provided) => with_self(&target.ty, provided.core()),
                None => target.ty.clone(),
            };
            provider.options.aliases.push((name.ty.clone(), target));
        }
        Ok(())
    }

    /// Holds the options against the signature, after names are resolved.
    pub fn check(&self, provider: &mut Provider) -> Fallible<()> {
        let about_the_item = [OptionName::Fallible, OptionName::Fields, OptionName::Set];
        let needs_value = |(option, _): &&(OptionName, Spot)| !about_the_item.contains(option);
        let Some(&(option, spot)) = self.written.iter().find(needs_value) else {
            return Ok(());
        };
        let name = provider.name.clone();
        let parts = provider.plain_shape().parts;
        let bind = self.spot_of(OptionName::Bind);
        let decorate = self.spot_of(OptionName::Decorate);
        match (parts.as_slice(), bind, decorate) {
            // Somebody may ask for the future itself.
            ([], ..) if provider.awaited().is_some() => Ok(()),
            ([], ..) => Err(Marking::OptionOnEffect(option, name).at(spot)),
            ([returned], Some(_), _) if returned.core().is_dyn() => {
                Err(Marking::BindOnTrait(name, returned.clone()).at(self.binds[0].spot))
            }
            ([returned], _, Some(spot)) => match provider.mark_decorated(returned) {
                Err(target) if !may_take_under_alias(provider, &target) => {
                    let taken = provider
                        .params
                        .iter()
                        .find_map(|it| it.ty.core().main_trait());
                    Err(Marking::NothingToDecorate {
                        provider: name,
                        target,
                        is_by_option: self.decorated_trait.is_some(),
                        taken_trait: taken.cloned(),
                    }
                    .at(spot))
                }
                _ => Ok(()),
            },
            ([_], ..) | (_, None, None) => Ok(()),
            (_, Some(spot), _) => Err(Marking::BindOnTuple(name).at(spot)),
            (.., Some(spot)) => Err(Marking::DecoratorOfSeveral(name).at(spot)),
        }
    }
}

/// Only an injector knows which aliases are listed. The question is left to it if a parameter looks
/// like the one that is wrapped: it is called `inner`, or its type is `DynStore` where `Store` is sought.
fn may_take_under_alias(provider: &Provider, target: &Ty) -> bool {
    let sought = target.type_or_trait_name();
    provider.params.iter().any(|param| {
        let taken = param.ty.core();
        let name = taken.type_or_trait_name();
        let is_akin = !name.is_empty() && (name.contains(sought) || sought.contains(name));
        let could_be_alias = !taken.is_trait() || (!target.is_trait() && name != sought && is_akin);
        could_be_alias && (param.name == "inner" || is_akin)
    })
}
