//! What the gallery says of a built-in scene.

/// The first sentence of a built-in scene's opening comment.
pub fn describe(scene_text: &str) -> &str {
    let comment = scene_text.lines().next().unwrap_or_default().trim_start_matches("# ");
    comment.split(". ").next().unwrap_or_default().trim_end_matches('.')
}
