//! The systems that keep state between frames, and the parts of a world that a step works on.

use crate::bodies::Bodies;
use crate::character::Character;
use crate::collision::Collision;
use crate::compute::Compute;
use crate::forces::Forces;
use crate::objects::Objects;
use crate::output::Output;
use crate::solver::SolverTables;

pub(crate) struct Systems {
    pub forces: Forces,
    pub solver: SolverTables,
    pub collision: Collision,
    pub bodies: Bodies,
    pub character: Character,
    pub output: Output,
}

impl Systems {
    pub fn new() -> Self {
        Self {
            forces: Forces::default(),
            solver: SolverTables::default(),
            collision: Collision::new(),
            bodies: Bodies::default(),
            character: Character::default(),
            output: Output::default(),
        }
    }
}

pub(crate) struct Parts<'a> {
    pub objects: &'a mut Objects,
    pub systems: &'a mut Systems,
    pub compute: &'a mut Compute,
}
