//! Which faces of a solid look out on the open air. The rest line a cavity, such as a closed mouth,
//! or lie within another piece, and cloth that is led out through them would stay caught.

use glam::{DVec3, IVec3};

use super::aabb;

/// Cells along the longest side, and in all. An opening narrower than a cell counts as shut.
const RESOLUTION: f64 = 320.0;
const MOST_CELLS: f64 = 3e6;
/// How many cells ahead a face looks, past the walls.
const SIGHT: i32 = 5;

#[derive(Clone, Copy, PartialEq)]
enum Cell {
    Unreached,
    Wall,
    Air,
}

struct Grid {
    low: DVec3,
    spacing: f64,
    size: IVec3,
    cells: Vec<Cell>,
}

/// For each face, which must be wound outwards.
pub(super) fn exposed_faces(faces: &[[DVec3; 3]]) -> Vec<bool> {
    let mut grid = Grid::around(faces.as_flattened());
    faces.iter().for_each(|face| grid.add_wall(face));
    grid.flood();
    let is_exposed = |&[a, b, c]: &[DVec3; 3]| {
        let step = (b - a).cross(c - a).normalize_or_zero() * (grid.spacing / 2.0);
        let mut ahead = (1..=2 * SIGHT).map(|steps| grid.cell((a + b + c) / 3.0 + step * f64::from(steps)));
        ahead.find(|&cell| cell != Cell::Wall) == Some(Cell::Air)
    };
    faces.iter().map(is_exposed).collect()
}

impl Grid {
    fn around(points: &[DVec3]) -> Self {
        let [low, high] = aabb(points.iter().copied());
        let spacing = ((high - low).max_element() / RESOLUTION)
            .max(((high - low).element_product() / MOST_CELLS).cbrt())
            .max(1e-12);
        let size = ((high - low) / spacing).as_ivec3() + 4;
        Self { low: low - 1.5 * spacing, spacing, size, cells: vec![Cell::Unreached; size.element_product() as usize] }
    }

    fn place(&self, point: DVec3) -> IVec3 {
        ((point - self.low) / self.spacing).as_ivec3()
    }

    fn index(&self, place: IVec3) -> Option<usize> {
        let is_within = place.cmpge(IVec3::ZERO).all() && place.cmplt(self.size).all();
        is_within.then_some((place.x + self.size.x * (place.y + self.size.y * place.z)) as usize)
    }

    fn cell(&self, point: DVec3) -> Cell {
        self.index(self.place(point)).map_or(Cell::Air, |index| self.cells[index])
    }

    /// Samples lines from the first corner to the far side.
    fn add_wall(&mut self, &[a, b, c]: &[DVec3; 3]) {
        let spacing = self.spacing;
        let line = |from: DVec3, to: DVec3| {
            let steps = (3.0 * from.distance(to) / spacing).ceil().max(1.0);
            (0..=steps as u32).map(move |step| from.lerp(to, f64::from(step) / steps))
        };
        for point in line(b, c).flat_map(|end| line(a, end)) {
            if let Some(index) = self.index(self.place(point)) {
                self.cells[index] = Cell::Wall;
            }
        }
    }

    fn flood(&mut self) {
        let mut front = vec![IVec3::ZERO];
        while let Some(place) = front.pop() {
            for next in IVec3::AXES.iter().flat_map(|&axis| [place + axis, place - axis]) {
                if let Some(index) = self.index(next).filter(|&index| self.cells[index] == Cell::Unreached) {
                    self.cells[index] = Cell::Air;
                    front.push(next);
                }
            }
        }
    }
}
