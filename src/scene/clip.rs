//! A `[[character]]`'s `clip` and the keys that time it, with warnings about a clip that is not chosen or does not loop.

use super::document::{Item, Value};
use super::fields::Fields;
use crate::animation::{Animator, Rig, loop_jump};
use crate::error::{Result, check_range, suggest};
use crate::mesh::Skin;

/// The default `ease` of a clip that starts after time 0, in seconds.
const DEFAULT_EASE: f64 = 0.5;

/// `file` names the character in messages.
pub(super) fn read_animator(fields: &Fields<'_>, file: &str, rig: Rig, scale: [f32; 3]) -> Result<Animator> {
    let clip = fields.item("clip").map(|clip| choose_clip(clip, file, &clip_names(&rig))).transpose()?.flatten();
    if clip.is_none() {
        fields.refuse(&["start", "ease", "speed", "loop"], "the character has no `clip`")?;
    }
    let start = fields.or("start", 0.0)?;
    let (ease, speed) = (fields.or("ease", if start > 0.0 { DEFAULT_EASE } else { 0.0 })?, fields.or("speed", 1.0)?);
    fields.locate(check_range("ease", ease, 0.0, 1e6, "s").and(check_range("speed", speed, 0.0, 1e3, "")))?;
    Ok(Animator { rig, scale, clip, start, ease, speed, loops: fields.or("loop", true)? })
}

/// Each clip's name, or its index if it has none.
fn clip_names(rig: &Rig) -> Vec<String> {
    rig.clips.iter().enumerate().map(|(index, clip)| clip.name.clone().unwrap_or(index.to_string())).collect()
}

fn choose_clip(item: &Item, file: &str, names: &[String]) -> Result<Option<usize>> {
    match &item.value {
        Value::Bool(false) => Ok(None),
        Value::Number(_) | Value::String(_) if names.is_empty() => Err(item.place.error(format!(
            "`clip` chooses an animation, but {file} has no animation; export it with one, or remove `clip`"
        ))),
        Value::Number(_) => item.index(names.len(), "clips").map(Some),
        Value::String(wanted) => {
            // In an FBX file, Blender names a clip `Armature|Walk`.
            let has_short_name = |index: &usize| {
                names[*index].rsplit_once('|').is_some_and(|(_, short)| short.eq_ignore_ascii_case(wanted))
            };
            let found = item.find(names, "no clip of this character");
            match (0..names.len()).filter(has_short_name).collect::<Vec<_>>()[..] {
                [only] => Ok(Some(found.unwrap_or(only))),
                [first, second, ..] if found.is_err() => Err(item.place.error(format!(
                    "`clip` is {wanted:?}, which could be {:?} or {:?}; give the whole name",
                    names[first], names[second]
                ))),
                _ => found.map(Some),
            }
        }
        _ => Err(item.mismatch("a clip's name or index, or false for none")),
    }
}

/// The warning about a character from a file, whose body has this skin, if it needs one.
pub(super) fn clip_warning(fields: &Fields<'_>, file: &str, animator: &Animator, skin: &Skin) -> Option<String> {
    let names = clip_names(&animator.rig);
    let Some(item) = fields.item("clip") else {
        return (!names.is_empty()).then(|| {
            fields.table.place.warning(format!(
                "{file} is animated, but stands still, since no `clip` is chosen; set `clip = false` if it should, or \
                 else choose one; {}",
                suggest("", names.iter().map(String::as_str))
            ))
        });
    };
    let (name, jump) = (&names[animator.clip?], loop_jump(animator, skin)?);
    let (cause, remedy) = if jump.is_root_motion {
        ("has root motion, and ends", "export the clip in place and move the character with `keys`")
    } else {
        ("is no cycle, and ends as much as", "choose a clip that ends as it starts")
    };
    Some(item.place.warning(format!(
        "clip {name:?} {cause} {:.2} m from where it starts. The body jumps back each time that it loops, first at \
         {:.2} s, which jerks the cloth; set `loop = false`, or {remedy}",
        jump.distance, jump.time
    )))
}
