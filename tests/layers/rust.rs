//! Finds the imports between a crate's files, following each re-export to the file that defines the item.
//! It reads tokens and not a syntax tree, so that paths inside macros count too.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::rules::{Imports, Sources};

/// The segments of a path as it is written, or of a module's path from the crate's root.
type Path = Vec<String>;

/// Re-exports that are followed for one path. `use name::name` from another crate would be followed for ever.
const MAX_RE_EXPORTS: u32 = 16;
const ITEM_KEYWORDS: [&str; 8] = ["const", "enum", "fn", "static", "struct", "trait", "type", "union"];

#[derive(Default)]
struct Module {
    file: String,
    /// The names that `use` brings in.
    aliases: BTreeMap<String, Path>,
    /// The modules of `use path::*`.
    globs: Vec<Path>,
    /// The names that follow a keyword such as `struct` or `fn`.
    items: BTreeSet<String>,
    /// Every path in the code, and those of private `use` lines. A lone identifier is a path.
    references: BTreeSet<Path>,
    /// The paths of `pub use` lines.
    re_exports: Vec<Path>,
}

struct Crate<'a> {
    sources: &'a Sources,
    modules: BTreeMap<Path, Module>,
}

/// `lib.rs` only declares and re-exports, so it is left out.
pub fn imports(sources: &Sources) -> Imports {
    let mut parsed = Crate { sources, modules: BTreeMap::new() };
    parsed.read_file(&[], "lib.rs".into());
    let mut imports = Imports::new();
    for (path, module) in parsed.modules.iter().filter(|(path, _)| !path.is_empty()) {
        let resolve = |written: &Path| parsed.resolve(path, written, MAX_RE_EXPORTS);
        // Re-exporting a child's item is no use of that item.
        let re_exported = module.re_exports.iter().filter_map(resolve).filter(|owner| !owner.starts_with(path));
        let owners = module.references.iter().filter_map(resolve).chain(re_exported);
        let files = owners.filter(|owner| !owner.is_empty()).map(|owner| parsed.modules[&owner].file.clone());
        imports.entry(module.file.clone()).or_default().extend(files.filter(|file| *file != module.file));
    }
    imports
}

fn child(parent: &[String], name: &str) -> Path {
    [parent, &[name.to_owned()]].concat()
}

impl Crate<'_> {
    fn read_file(&mut self, path: &[String], file: String) {
        let tokens = self.sources[&file].parse().unwrap_or_else(|error| panic!("{file}: {error}"));
        self.modules.insert(path.to_vec(), Module { file, ..Module::default() });
        self.scan(path, tokens);
    }

    /// Reads the child module whose declaration `mod name` is followed by the token `body`.
    fn read_child(&mut self, parent: &[String], name: &str, body: &TokenTree, explicit_file: Option<String>) {
        let path = child(parent, name);
        if let TokenTree::Group(body) = body {
            // An inline module of `lib.rs` needs a layer like any other top-level module.
            let file = if parent.is_empty() { format!("{name}.rs") } else { self.modules[parent].file.clone() };
            self.modules.insert(path.clone(), Module { file, ..Module::default() });
            return self.scan(&path, body.stream());
        }
        let parent_file = &self.modules[parent].file;
        let beside = &parent_file[..parent_file.rfind('/').map_or(0, |slash| slash + 1)];
        let is_folder = parent.is_empty() || parent_file.ends_with("/mod.rs");
        let folder = if is_folder { beside.to_owned() } else { parent_file.replace(".rs", "/") };
        let files = match explicit_file {
            Some(file) => vec![format!("{beside}{file}")],
            None => vec![format!("{folder}{name}.rs"), format!("{folder}{name}/mod.rs")],
        };
        let file = files.into_iter().find(|file| self.sources.contains_key(file));
        self.read_file(&path, file.unwrap_or_else(|| panic!("the module {} has no file", path.join("::"))));
    }

    fn scan(&mut self, path: &[String], stream: TokenStream) {
        let tokens: Vec<_> = stream.into_iter().collect();
        let (mut rest, mut is_public, mut explicit_file) = (&tokens[..], false, None);
        while !rest.is_empty() {
            let module = self.modules.get_mut(path).unwrap();
            let follows_pub = std::mem::take(&mut is_public);
            let length = match rest {
                [hash, TokenTree::Group(attribute), ..] if is_punct(hash, '#') => {
                    explicit_file = path_attribute(attribute.stream()).or(explicit_file);
                    if is_test_only(attribute.stream()) { item_length(rest) } else { 2 }
                }
                [TokenTree::Ident(word), after @ ..] if word == "pub" => {
                    is_public = true;
                    1 + usize::from(after.first().is_some_and(|token| is_group(token, Delimiter::Parenthesis)))
                }
                [TokenTree::Ident(word), TokenTree::Ident(name), body, ..] if word == "mod" => {
                    self.read_child(path, &name.to_string(), body, explicit_file.take());
                    3
                }
                // `use<'a>` is a bound on an opaque type.
                [TokenTree::Ident(word), next, ..] if word == "use" && !is_punct(next, '<') => {
                    let end = rest.iter().position(|token| is_punct(token, ';')).expect("`use` ends with `;`");
                    module.add_use_tree(&[], &rest[1..end], follows_pub);
                    end + 1
                }
                [TokenTree::Ident(word), TokenTree::Ident(name), ..] if ITEM_KEYWORDS.iter().any(|it| word == it) => {
                    module.items.insert(name.to_string());
                    1
                }
                [dot, TokenTree::Ident(_), after @ ..] if is_punct(dot, '.') && !starts_with_colons(after) => 2,
                [TokenTree::Ident(_), ..] => {
                    let (written, length) = leading_path(rest);
                    module.references.insert(written);
                    length
                }
                [TokenTree::Group(group), ..] => {
                    self.scan(path, group.stream());
                    1
                }
                _ => 1,
            };
            rest = &rest[length..];
        }
    }

    /// The module that defines what `written` names inside the module `scope`. None for another crate's item,
    /// and for a local name.
    fn resolve(&self, scope: &[String], written: &[String], re_exports_left: u32) -> Option<Path> {
        let module = &self.modules[scope];
        let first = written.first()?;
        let is_in_crate = ["crate", "super", "self"].contains(&first.as_str())
            || module.aliases.contains_key(first)
            || written.len() > 1 && self.modules.contains_key(&child(scope, first))
            || self.glob_with(scope, first, re_exports_left).is_some();
        is_in_crate.then(|| self.descend(scope, written, re_exports_left))?
    }

    /// Follows the segments of `written` from the module `scope`, until one is an item.
    fn descend(&self, scope: &[String], written: &[String], re_exports_left: u32) -> Option<Path> {
        let Some((name, rest)) = written.split_first() else { return Some(scope.to_vec()) };
        let (submodule, alias) = (child(scope, name), self.modules[scope].aliases.get(name));
        match name.as_str() {
            "crate" => self.descend(&[], rest, re_exports_left),
            "self" => self.descend(scope, rest, re_exports_left),
            "super" => self.descend(scope.split_last()?.1, rest, re_exports_left),
            // A function may share its name with its module. A last segment then means the function.
            _ if self.modules.contains_key(&submodule) && (alias.is_none() || !rest.is_empty()) => {
                self.descend(&submodule, rest, re_exports_left)
            }
            _ => match (alias, self.glob_with(scope, name, re_exports_left)) {
                (Some(target), _) => self.resolve(scope, &[target, rest].concat(), re_exports_left.checked_sub(1)?),
                (None, Some(source)) => self.descend(&source, written, re_exports_left.checked_sub(1)?),
                (None, None) => Some(scope.to_vec()),
            },
        }
    }

    /// The module from which a glob import of `scope` brings in `name`.
    fn glob_with(&self, scope: &[String], name: &str, re_exports_left: u32) -> Option<Path> {
        let (module, left) = (&self.modules[scope], re_exports_left.checked_sub(1)?);
        if module.items.contains(name) {
            return None;
        }
        let starts_in_crate = |glob: &&Path| {
            ["crate", "super", "self"].contains(&glob[0].as_str()) || self.modules.contains_key(&child(scope, &glob[0]))
        };
        // Looking up a glob's own path through the globs would never end.
        let globs = module.globs.iter().filter(starts_in_crate).filter(|glob| glob.iter().all(|part| part != name));
        globs.filter_map(|glob| self.descend(scope, glob, left)).find(|source| {
            let Module { items, aliases, .. } = &self.modules[source];
            items.contains(name) || aliases.contains_key(name)
        })
    }
}

impl Module {
    /// Adds a tree such as `a::{b, c::*, d as e}`, whose enclosing trees give `prefix`.
    fn add_use_tree(&mut self, prefix: &[String], tree: &[TokenTree], is_public: bool) {
        let (written, length) = leading_path(tree);
        let mut path = [prefix, &written].concat();
        match &tree[length..] {
            [.., TokenTree::Group(branches)] => {
                let branches: Vec<_> = branches.stream().into_iter().collect();
                for branch in branches.split(|token| is_punct(token, ',')).filter(|branch| !branch.is_empty()) {
                    self.add_use_tree(&path, branch, is_public);
                }
                return;
            }
            [.., star] if is_punct(star, '*') => self.globs.push(path.clone()),
            renaming => {
                path.pop_if(|last| last == "self");
                let name = renaming.last().map(TokenTree::to_string).or(path.last().cloned());
                self.aliases.extend(name.map(|name| (name, path.clone())));
            }
        }
        if is_public {
            self.re_exports.push(path);
        } else {
            self.references.insert(path);
        }
    }
}

/// The segments of the path `a::b::c` that the tokens begin with, and its number of tokens.
fn leading_path(tokens: &[TokenTree]) -> (Path, usize) {
    let mut path = Path::new();
    while let Some(TokenTree::Ident(segment)) = tokens.get(3 * path.len()) {
        path.push(segment.to_string());
        if !starts_with_colons(&tokens[3 * path.len() - 2..]) {
            break;
        }
    }
    let length = (3 * path.len()).saturating_sub(2);
    (path, length)
}

/// The tokens up to and including the first `;` or block.
fn item_length(tokens: &[TokenTree]) -> usize {
    let end = tokens.iter().position(|token| is_punct(token, ';') || is_group(token, Delimiter::Brace));
    end.map_or(tokens.len(), |end| end + 1)
}

/// The file that `#[path = "file"]` names.
fn path_attribute(attribute: TokenStream) -> Option<String> {
    Some(attribute.to_string().strip_prefix("path = ")?.trim_matches('"').to_owned())
}

fn is_test_only(attribute: TokenStream) -> bool {
    let text = attribute.to_string().replace(' ', "");
    text == "cfg(test)" || text.starts_with("cfg(all(test,")
}

fn starts_with_colons(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [first, second, ..] if is_punct(first, ':') && is_punct(second, ':'))
}

fn is_punct(token: &TokenTree, symbol: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == symbol)
}

fn is_group(token: &TokenTree, delimiter: Delimiter) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == delimiter)
}
