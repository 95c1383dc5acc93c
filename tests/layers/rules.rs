//! The rules on a graph of imports, whatever the language.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

/// The text of each file, by its path below the source folder.
pub type Sources = BTreeMap<String, String>;
/// The files that each file imports.
pub type Imports = BTreeMap<String, BTreeSet<String>>;

/// The top-level modules of one layer.
pub enum Layer {
    /// The modules may import each other, if no cycle results.
    Acyclic(&'static [&'static str]),
    /// The modules may not import each other.
    Independent(&'static [&'static str]),
}

/// One sentence for each broken rule.
pub fn violations(imports: &Imports, layers: &[Layer]) -> Vec<String> {
    let layer_of = |module: &str| {
        layers.iter().position(|(Layer::Acyclic(modules) | Layer::Independent(modules))| modules.contains(&module))
    };
    let modules: BTreeSet<_> = imports.keys().map(|file| top_module(file)).collect();
    let unlisted = modules.into_iter().filter(|module| layer_of(module).is_none());
    let mut found: Vec<_> = unlisted.map(|module| format!("`{module}` has no layer: add it to the table")).collect();

    let mut folder_imports = Imports::new();
    // One import between files for each import between folders, to show where a cycle can be cut.
    let mut examples = BTreeMap::new();
    for (from, to) in imports.iter().flat_map(|(from, all)| all.iter().map(move |to| (from, to))) {
        if let Some((from_folder, to_folder)) = sibling_folders(from, to) {
            folder_imports.entry(from_folder.clone()).or_default().insert(to_folder.clone());
            examples.entry([from_folder, to_folder]).or_insert(format!("{from} imports {to}"));
        }
        let (Some(own), Some(other)) = (layer_of(top_module(from)), layer_of(top_module(to))) else { continue };
        if other > own {
            found.push(format!("{from} imports {to}, of a higher layer"));
        } else if other == own && top_module(from) != top_module(to) && matches!(layers[own], Layer::Independent(_)) {
            found.push(format!("{from} imports {to}, of an independent system: pass the data from a higher layer"));
        }
    }
    for cycle in cycles(&folder_imports) {
        let causes: Vec<_> =
            cycle.windows(2).map(|pair| examples[&[pair[0].into(), pair[1].into()]].as_str()).collect();
        found.push(format!("a cycle of folders: {} ({})", cycle.join(" -> "), causes.join("; ")));
    }
    found.extend(cycles(imports).iter().map(|cycle| format!("a cycle of files: {}", cycle.join(" -> "))));
    found
}

fn top_module(file: &str) -> &str {
    file.split(['/', '.']).next().unwrap()
}

/// The two folders at which the files' paths part. A top-level file counts as a folder.
fn sibling_folders(a: &str, b: &str) -> Option<(String, String)> {
    if top_module(a) != top_module(b) {
        return Some((top_module(a).into(), top_module(b).into()));
    }
    let ancestors = |file: &str| file.match_indices('/').map(|(end, _)| file[..end].to_owned()).collect::<Vec<_>>();
    ancestors(a).into_iter().zip(ancestors(b)).find(|(a, b)| a != b)
}

/// The shortest cycle through each node that is on a cycle, unless an earlier result holds that node.
fn cycles(graph: &Imports) -> Vec<Vec<&str>> {
    let mut found: Vec<Vec<&str>> = Vec::new();
    for start in graph.keys() {
        if !found.iter().any(|cycle| cycle.contains(&start.as_str())) {
            found.extend(shortest_cycle(graph, start));
        }
    }
    found
}

/// By breadth-first search. The result begins and ends with `start`.
fn shortest_cycle<'a>(graph: &'a Imports, start: &'a str) -> Option<Vec<&'a str>> {
    let (mut paths, mut visited) = (VecDeque::from([vec![start]]), BTreeSet::new());
    while let Some(path) = paths.pop_front() {
        for next in graph.get(path[path.len() - 1]).into_iter().flatten().filter(|&next| visited.insert(next)) {
            let longer = [&path[..], &[next.as_str()]].concat();
            if next == start {
                return Some(longer);
            }
            paths.push_back(longer);
        }
    }
    None
}
