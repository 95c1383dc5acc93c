//! Narrows a bodice that reaches over the arms, and curls its sides back, so that its side seams start out facing the gap
//! between trunk and arm. Pulled there while flat, they would fold under.

use glam::DVec3;

use super::arrangement::Surroundings;
use super::placed_panel::PlacedPanel;
use crate::tuning::pattern::{MAX_NARROWING, NARROWING_CURL};

/// A map of space that is one to one, so the panels that it moves stay apart. Hanging panels are not moved.
pub(super) struct Narrowing {
    middle: f64,
    /// On the side of -x, and that of +x: the distance of a side seam from the middle, and how far it moves in.
    sides: [[f64; 2]; 2],
}

impl Narrowing {
    /// `moves` are the side seams' vertices, each with the offset that would take it clear of an arm.
    pub fn new(middle: DVec3, moves: impl Iterator<Item = [DVec3; 2]>) -> Self {
        let mut sides = [[1.0, 0.0]; 2];
        for [position, offset] in moves {
            let from_middle = position.x - middle.x;
            let inwards = (-offset.x * from_middle.signum()).min(MAX_NARROWING * from_middle.abs());
            let side = &mut sides[usize::from(from_middle > 0.0)];
            if inwards > side[1] {
                *side = [from_middle.abs(), inwards];
            }
        }
        Self { middle: middle.x, sides }
    }

    /// How far a point moves in, and the sign of its side. What lies beyond the seam moves as a whole.
    fn shift(&self, position: DVec3) -> (f64, f64) {
        let from_middle = position.x - self.middle;
        let [width, inwards] = self.sides[usize::from(from_middle > 0.0)];
        (inwards * (from_middle / width).powi(2).min(1.0), from_middle.signum())
    }

    pub fn narrow(&self, panels: &mut [PlacedPanel]) {
        for panel in panels.iter_mut().filter(|panel| !panel.hangs) {
            panel.transform(|position| {
                let (shift, sign) = self.shift(position);
                position - shift * sign * DVec3::X
            });
        }
    }

    /// The narrowed panels, curled towards the body. If that would put one in its surroundings, they all stand further
    /// off, by as much as they curl.
    pub fn curled(&self, panels: &[PlacedPanel], surroundings: &Surroundings) -> Vec<PlacedPanel> {
        let curl = |stand_off: f64| {
            let mut curled = panels.to_vec();
            for panel in curled.iter_mut().filter(|panel| !panel.hangs) {
                let inward = -panel.outward.z * DVec3::Z;
                panel.transform(|position| position + NARROWING_CURL * (self.shift(position).0 - stand_off) * inward);
            }
            curled
        };
        let curled = curl(0.0);
        let mut obstacles = surroundings.bodies.iter().chain(surroundings.inner.iter().map(|(panel, _)| &panel.bvh));
        let is_clear = obstacles.all(|obstacle| !curled.iter().any(|panel| panel.crosses(obstacle)));
        if is_clear { curled } else { curl(self.sides[0][1].max(self.sides[1][1])) }
    }
}
