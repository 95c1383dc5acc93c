//! The lines, comments and names of OBJ and MTL files.

/// Each statement with the line that it starts on, and with continued lines joined. It keeps a comment that follows it.
pub(super) fn statements(text: &str) -> impl Iterator<Item = (usize, String)> {
    let mut lines = (1..).zip(text.lines().map(str::trim));
    std::iter::from_fn(move || {
        let (number, mut line) = lines.find(|(_, line)| !line.is_empty() && !line.starts_with('#'))?;
        let mut statement = String::new();
        while let Some(start) = without_comment(line).strip_suffix('\\') {
            statement.extend([start, " "]);
            line = lines.next().map_or("", |(_, line)| line);
        }
        Some((number, statement + line))
    })
}

/// A statement of numbers, in which any `#` starts a comment.
pub(super) fn without_comment(statement: &str) -> &str {
    statement.split('#').next().unwrap_or_default().trim()
}

/// A name or a path. Exporters write names such as `Panel#2` and `Material #25`, so here a comment starts with
/// a `#` that stands alone.
pub(super) fn name(words: &str) -> &str {
    let is_gap = |letter: Option<char>| letter.is_none_or(char::is_whitespace);
    let stands_alone =
        |&(at, _): &(usize, &str)| is_gap(words[..at].chars().last()) && is_gap(words[at + 1..].chars().next());
    words.match_indices('#').find(stands_alone).map_or(words, |(at, _)| &words[..at]).trim()
}
