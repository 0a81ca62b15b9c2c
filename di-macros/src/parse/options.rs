//! The options of `#[provider(…)]`, and whether they fit the item.

use super::{
    stream::{comma_or_end, enclosed, name_of, take_group, take_quoted_name, unexpected, within},
    ty::Typed,
};
use crate::{
    errors::{Expected, Fallible, Marking, OptionName, Placement, Syntax, Usage, closest},
    model::{Head, Key, Provider, Sharing, Spot, Ty},
};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream};
use syn::{LitStr, Path, Token, ext::IdentExt, parse::ParseStream};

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
                let parsed = options
                    .parse_one(input, here)
                    .and_then(|()| comma_or_end(input, None));
                while parsed.is_err() && !input.is_empty() && input.parse::<Token![,]>().is_err() {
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
        let ident =
            Ident::parse_any(input).map_err(|_| unexpected(input, Expected::Option, None))?;
        let (word, spot) = (name_of(&ident), Spot::from(ident.span()));
        let option = match OptionName::from_word(&word) {
            None => {
                // `name = …` or `sett = …` is still meant as the block's name.
                if here.options().contains(&OptionName::Set)
                    && (word == "name" || closest(&word, ["set"]).is_some())
                    && input.parse::<Token![=]>().is_ok()
                {
                    self.set = input
                        .parse::<Option<Ident>>()?
                        .or_else(|| take_quoted_name(input));
                }
                return Err(Marking::UnknownOption { word, here }.at(spot));
            }
            Some(option) if !here.options().contains(&option) => {
                return Err(Marking::MisplacedOption { option, here }.at(spot));
            }
            Some(option) => option,
        };
        if self.has(option)
            && !matches!(
                option,
                OptionName::Bind | OptionName::Alias | OptionName::Include
            )
        {
            return Err(Syntax::Twice { what: word }.at(spot));
        }
        if option == OptionName::Alias && input.cursor().ident().is_some() {
            let name = Typed::parse(input, Usage::Alias(None))?;
            input
                .parse::<Token![=]>()
                .map_err(|_| Marking::MisshapenOption { option }.at(spot))?;
            self.aliases.push((name, Typed::parse(input, None)?));
            self.written.push((option, spot));
            return Ok(());
        }
        let has_value = input.parse::<Option<Token![=]>>()?.is_some();
        let list = if has_value {
            None
        } else {
            take_group(input, Delimiter::Parenthesis)
        };
        match (option, has_value, list) {
            (OptionName::Bind, true, _) => {
                let bound = Typed::parse_trait(input)?;
                if self.binds.iter().any(|earlier| earlier.ty == bound.ty) {
                    return Err(Marking::BoundTwice { bound: bound.ty }.at(bound.spot));
                }
                self.binds.push(bound);
            }
            (OptionName::Decorate, true, _) => {
                self.decorated_trait = Some(Typed::parse_trait(input)?)
            }
            (OptionName::Fallible, true, _) => self.success = Some(Typed::parse(input, None)?.ty),
            (OptionName::Set, true, _) => {
                let slip = unexpected(input, Expected::SetName, Usage::WithoutQuotes);
                let name = input.parse::<Option<Ident>>()?;
                self.set = name.clone().or_else(|| take_quoted_name(input));
                name.ok_or(slip)?;
            }
            (OptionName::Set, false, Some(list)) => {
                self.set = syn::parse2(list.stream()).ok();
                return Err(Marking::MisshapenOption { option }.at(spot));
            }
            (OptionName::Key, true, _) if input.peek(LitStr) => {
                self.key = Some(Key::Text(input.parse::<LitStr>()?.value()))
            }
            (OptionName::Key, true, _) => {
                let path = input
                    .call(Path::parse_mod_style)
                    .map_err(|_| unexpected(input, Expected::Key, None))?;
                self.key = Some(Key::Path(
                    path.segments
                        .iter()
                        .map(|segment| name_of(&segment.ident))
                        .collect(),
                ));
                self.key_path = Some(path);
            }
            (OptionName::Include, _, Some(list)) => self.includes.push(list),
            (
                OptionName::Bind
                | OptionName::Alias
                | OptionName::Set
                | OptionName::Key
                | OptionName::Include,
                ..,
            )
            | (_, true, _)
            | (.., Some(_)) => return Err(Marking::MisshapenOption { option }.at(spot)),
            (_, false, None) => {}
        }
        self.written.push((option, spot));
        Ok(())
    }

    fn check_conflicts(&self) -> Fallible<()> {
        for (with, others) in CONFLICTS.into_iter().filter(|&(with, _)| self.has(with)) {
            if let Some(&(option, spot)) = self
                .written
                .iter()
                .find(|(option, _)| others.contains(option))
            {
                return Err(Marking::ConflictingOptions { option, with }.at(spot));
            }
        }
        match [OptionName::Collect, OptionName::Key, OptionName::Flatten]
            .map(|option| self.spot_of(option))
        {
            [None, Some(spot), _] => Err(Marking::KeyWithoutCollect.at(spot)),
            [None, _, Some(spot)] => Err(Marking::FlattenWithoutCollect.at(spot)),
            _ => Ok(()),
        }
    }

    /// The traits that the provider's value must implement.
    pub fn traits(&self) -> Vec<&Typed> {
        self.binds.iter().chain(&self.decorated_trait).collect()
    }

    pub fn spot_of(&self, option: OptionName) -> Option<Spot> {
        self.written
            .iter()
            .find(|(written, _)| *written == option)
            .map(|&(_, spot)| spot)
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
        options.sharing = match (
            self.has(OptionName::Transient),
            self.has(OptionName::Scoped),
        ) {
            (true, _) => Sharing::Transient,
            (_, true) => Sharing::Scoped,
            _ => Sharing::PerInjector,
        };
        if let Some(spot) = self.spot_of(OptionName::Fallible) {
            let returned = provider.output.future_output().unwrap_or(&provider.output);
            let success = self
                .success
                .as_ref()
                .or(returned.type_args().next())
                .filter(|_| returned.path().is_some());
            let unclear = || {
                Marking::UnclearSuccess {
                    provider: provider.name.clone(),
                    returned: returned.clone(),
                }
                .at(spot)
            };
            options.success = Some(success.cloned().ok_or_else(unclear)?);
        }
        let provided = provider
            .plain_shape()
            .parts
            .first()
            .map(|part| part.core().clone());
        let with_self = |ty: &Ty| {
            ty.map(&mut |head, args| match (head, &provided) {
                (Head::Named(path), Some(provided)) if path.name == "Self" => provided.clone(),
                (head, _) => Ty::new(head, args),
            })
        };
        provider.options.aliases = self
            .aliases
            .iter()
            .map(|(name, target)| (name.ty.clone(), with_self(&target.ty)))
            .collect();
        Ok(())
    }

    /// Holds the options against the signature, after names are resolved.
    pub fn check(&self, provider: &mut Provider) -> Fallible<()> {
        let needs_value = |(option, _): &&(OptionName, Spot)| {
            !matches!(
                option,
                OptionName::Fallible | OptionName::Fields | OptionName::Set
            )
        };
        let Some(&(option, spot)) = self.written.iter().find(needs_value) else {
            return Ok(());
        };
        let name = provider.name.clone();
        let parts = provider.plain_shape().parts;
        let (bind, decorate) = (
            self.spot_of(OptionName::Bind),
            self.spot_of(OptionName::Decorate),
        );
        match (parts.as_slice(), bind, decorate) {
            // Somebody may ask for the future itself.
            ([], ..) if provider.awaited().is_some() => Ok(()),
            ([], ..) => Err(Marking::OptionOnEffect {
                option,
                provider: name,
            }
            .at(spot)),
            ([returned], Some(_), _) if returned.core().is_dyn() => Err(Marking::BindOnTrait {
                provider: name,
                returned: returned.clone(),
            }
            .at(self.binds[0].spot)),
            ([returned], _, Some(spot)) => match provider.mark_decorated(returned) {
                Err(target) if !may_take_under_alias(provider, &target) => {
                    let mut taken = provider.params.iter().map(|param| param.ty.core());
                    Err(Marking::NothingToDecorate {
                        provider: name,
                        target,
                        is_by_option: self.decorated_trait.is_some(),
                        taken_trait: taken.find_map(Ty::main_trait).cloned(),
                    }
                    .at(spot))
                }
                _ => Ok(()),
            },
            ([_], ..) | (_, None, None) => Ok(()),
            (_, Some(spot), _) => Err(Marking::BindOnTuple { provider: name }.at(spot)),
            (.., Some(spot)) => Err(Marking::DecoratorOfSeveral { provider: name }.at(spot)),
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
