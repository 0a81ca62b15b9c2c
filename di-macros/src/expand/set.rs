//! `provider_set!`: gathers once, where the set is defined, and becomes one carrier.

use super::{CallSite, incompatible};
use crate::{
    carry::{Carrier, Gathered, Gathering, Payload, Visibility, names},
    code::{
        Code, code,
        native::{Literal, TokenTree},
    },
    diagnostics::report,
    emit::SetModule,
    lean::HashSet,
    model::{Handle, Id, Reach, Set, SetKind, Target},
    syntax::{Cursor, EntryList, SetSyntax, Written},
};
use proc_macro2::{Delimiter, Ident, Span, TokenStream};
use quote::quote;

pub fn provider_set(input: TokenStream, site: &CallSite) -> TokenStream {
    let mut input = Cursor::new(input, Span::call_site());
    let krate = input.take(1);
    let Some(sets) = input.eat_group(Delimiter::Brace) else {
        return TokenStream::new();
    };
    let (mut cursor, mut output) = (Cursor::inside(&sets), Code::new());
    loop {
        let start = cursor.clone();
        let syntax = match SetSyntax::parse(&mut cursor) {
            Ok(syntax) => syntax,
            Err(error) => {
                output.add(report(&[error]));
                return output.into_stream();
            }
        };
        let id = site
            .id_at(syntax.ident.span(), &syntax.name)
            .with(&cursor.len().to_string());
        // A place in `di-core`, which no edit moves: the carrier's anchor.
        let (anchor, path) = (
            krate.span().resolved_at(syntax.ident.span()),
            Code::of(&krate),
        );
        let calls = gather(
            &entries(&syntax, false),
            id,
            code!(#path::__private::finish_set),
            code!(anchor=> listed),
            Code::of(&cursor.since(&start)),
        );
        output.add(match syntax.attributes.cfg() {
            None => calls,
            Some(cfg) => {
                let unwrap = names::hidden("unwrap", id);
                quote!(#cfg macro_rules! #unwrap { ($($calls:tt)*) => { $($calls)* } } #cfg #unwrap! { #calls }).into()
            }
        });
        if cursor.is_empty() {
            return output.into_stream();
        }
    }
}

/// Gathers the set of a `#[provider] mod`, inside it. The last step is the attribute, by `attribute_path`.
pub fn gather_in_module(set: TokenStream, attribute_path: &TokenStream, id: Id) -> TokenStream {
    let Ok(syntax) = SetSyntax::parse(&mut Cursor::new(set.clone(), Span::call_site())) else {
        return TokenStream::new();
    };
    let finish = names::hidden("finish", id);
    let calls = gather(
        &entries(&syntax, true),
        id,
        Code::of(&finish),
        code!(module),
        set.into(),
    );
    quote! {
        macro_rules! #finish { ($($input:tt)*) => { #[#attribute_path(@ $($input)*)] const _: () = (); } }
        #calls
    }
}

/// The name under which a module's set is defined inside it.
pub fn module_carrier(id: Id) -> Ident {
    names::hidden("members", id)
}

fn entries(syntax: &SetSyntax, is_module: bool) -> EntryList {
    let mut list = EntryList {
        set_name: (!is_module).then(|| syntax.name.clone()),
        ..EntryList::default()
    };
    list.parse(Cursor::inside(&syntax.body), &[]);
    list
}

fn gather(list: &EntryList, id: Id, last: Code, kind: Code, set: Code) -> Code {
    let number = TokenTree::Literal(Literal::u64_unsuffixed(id.0));
    let calls = Gathering::for_set(id, list).finish(last, code!({ #number #kind #set }));
    let errors = (!list.errors.is_empty()).then(|| report(&list.errors));
    code!(#errors #calls)
}

pub fn finish_set(input: TokenStream, site: &CallSite) -> TokenStream {
    let parts = Gathered::with_state(input).and_then(|(mut state, gathered)| {
        let id = Id(state.tree(0)?.to_string().parse().ok()?);
        let (is_module, anchor) = (state.word(1) == "module", state.tree(1)?.span());
        state.skip(2);
        Some((
            id,
            is_module,
            anchor,
            SetSyntax::parse(&mut state).ok()?,
            gathered,
        ))
    });
    let Some((id, is_module, anchor, syntax, mut gathered)) = parts else {
        return TokenStream::new();
    };
    let (mut list, home) = (
        entries(&syntax, is_module),
        site.home_at(syntax.ident.span()),
    );
    let names_a_module = |written: &Written| matches!(written, Written::Path(path) if (0..path.parent.len()).any(|at| path.parent.word(at) == syntax.name && (at == 0 || path.parent.word(0) == "self")));
    let kind = match is_module {
        true => SetKind::Module,
        false
            if list
                .written
                .iter()
                .any(|(written, _)| names_a_module(written)) =>
        {
            SetKind::BesideModule
        }
        false => SetKind::Listed,
    };
    let mut module = SetModule::new(id, kind, &syntax.ident);
    let (mut members, mut seen, mut errors) = (Vec::new(), HashSet::default(), Vec::new());
    for entry in &mut list.entries {
        let is_on = gathered.is_on(entry.cfg);
        entry.visit_mut(&mut |entry| {
            let Handle::Written(number) = entry.handle else {
                return;
            };
            let (route, payload) = match &mut list.written[number].0 {
                Written::Path(path) => {
                    let Some(payload) = gathered.payloads.next().filter(|_| is_on) else {
                        return;
                    };
                    match payload.read_as_member() {
                        Ok(member) => (
                            module.add_path(path, &member),
                            payload.without_repeats(&mut seen),
                        ),
                        Err(unreadable) => {
                            errors.push(incompatible(unreadable, &entry.label(), entry.spot));
                            (Vec::new(), Payload::broken())
                        }
                    }
                }
                Written::Inline(inline) if is_on => {
                    inline.retain(&|cfg| gathered.is_on(cfg));
                    let mut provider = inline.provider(id.with(&number.to_string()), entry.spot);
                    provider.home = home.clone();
                    provider.is_const = false;
                    (module.add_inline(inline), Payload::provider(&provider))
                }
                _ => return,
            };
            entry.handle = Handle::Member(route);
            members.push(payload);
        });
    }
    list.entries.retain(|entry| gathered.is_on(entry.cfg));
    if let Some(error) = list.errors.first() {
        list.entries.push(crate::model::Entry::new(
            Handle::Member(Vec::new()),
            error.spot,
            Target::Broken,
        ));
        members.push(Payload::broken());
    }
    for (written, cfg) in &list.written {
        if let Written::Type(typed) = written
            && gathered.is_on(cfg.as_ref().map(|cfg| cfg.id))
        {
            module.mention_type(typed);
        }
    }
    let reach = syntax.visibility.reach;
    let is_private = syntax.visibility.tokens.is_empty() && !is_module;
    let set = Set {
        id,
        name: syntax.name.clone(),
        kind,
        reach: if is_private {
            Reach::Module
        } else {
            Reach::Everywhere
        },
        home,
        entries: list.entries,
    };
    let (name, visibility) = match (is_module, reach) {
        (false, _) => (
            names::carrier(&syntax.ident, &syntax.name),
            (&syntax.visibility).into(),
        ),
        (true, Reach::Everywhere) => (module_carrier(id), Visibility::Exported),
        (true, _) => (
            module_carrier(id),
            Visibility::Restricted(quote!(pub(crate))),
        ),
    };
    let carrier = Carrier {
        id,
        name,
        visibility,
        cfgs: Vec::new(),
        payload: Payload::set(&set, members),
        anchor,
    };
    let (module, carrier) = (module.finish(&syntax), carrier.into_code(None));
    let errors = (!errors.is_empty()).then(|| report(&errors));
    code!(#errors #module #carrier).into_stream()
}
