//! Weights that are painted as vertex colours, and the choice of the colour set that holds them.

use crate::error::{Error, Result, suggest};

/// One set of a mesh's vertex colours, as a colour picker shows them: sRGB, with a linear alpha.
#[derive(Clone)]
pub(crate) struct ColourSet {
    pub name: String,
    /// An entry for each vertex of the mesh.
    pub colours: Vec<Option<[f32; 4]>>,
}

/// One channel of some vertices' colours.
#[derive(Default)]
pub(crate) struct Paint {
    /// `None` for a vertex with no colour.
    pub values: Vec<Option<f32>>,
    /// The set that was taken and another that is painted differently, if the choice was a guess.
    pub rival_sets: Option<[String; 2]>,
}

impl Paint {
    /// Appends a channel of some vertices of one mesh. With no `wanted` set, it takes the first in which the channel
    /// varies, or else the first that is not white: Blender puts a white set before paint that no material shows.
    pub(super) fn extend(
        &mut self,
        sets: &[ColourSet],
        vertices: &[usize],
        channel: usize,
        wanted: Option<&str>,
    ) -> Result<()> {
        let values = |set: &ColourSet| -> Vec<_> {
            vertices.iter().map(|&vertex| Some(set.colours[vertex]?[channel])).collect()
        };
        let varies = |set: &&ColourSet| !values(set).iter().flatten().is_sorted_by(|a, b| a == b);
        let set = match wanted {
            Some(wanted) => {
                let named = sets.iter().find(|set| set.name.eq_ignore_ascii_case(wanted));
                Some(named.or_else(|| sets.get(wanted.parse::<usize>().ok()?)).ok_or_else(|| {
                    let advice = suggest(wanted, sets.iter().map(|set| set.name.as_str()));
                    Error::invalid("set", format!("is {wanted:?}, which is no colour set of this mesh; {advice}"))
                })?)
            }
            None => {
                let is_tinted = |set: &&ColourSet| values(set).iter().flatten().any(|&value| value < 1.0);
                let set = sets.iter().find(varies).or_else(|| sets.iter().find(is_tinted)).or(sets.first());
                let rival = set.and_then(|set| sets.iter().filter(varies).find(|other| values(other) != values(set)));
                self.rival_sets =
                    set.zip(rival).map(|(a, b)| [a.name.clone(), b.name.clone()]).or(self.rival_sets.take());
                set
            }
        };
        self.values.extend(set.map_or(vec![None; vertices.len()], values));
        Ok(())
    }
}

/// A linear colour as a colour picker shows it.
pub(super) fn as_picked([red, green, blue, alpha]: [f32; 4]) -> [f32; 4] {
    let encode = |x: f32| match x {
        ..=0.003_130_8 => 12.92 * x,
        1.0.. => 1.0,
        _ => 1.055 * x.powf(1.0 / 2.4) - 0.055,
    };
    [encode(red), encode(green), encode(blue), alpha]
}
