//! Switches a garment between its open panels and its welded mesh, which number their simulated vertices differently.

use super::changes::Change;
use super::store::Objects;
use crate::handle::ClothId;
use crate::mesh::ClothMesh;

impl Objects {
    /// Welds the garments whose seams have had their time to close.
    pub fn weld_sewn_garments(&mut self) {
        for key in self.cloths.keys_where(|cloth| cloth.is_open && cloth.is_sewn_up()) {
            self.set_open(ClothId(key), false);
        }
    }

    /// Welds a garment that has not started, if a seam runs through one of these input vertices, which are about to be
    /// held. Held apart, the seam's sides could not meet.
    pub fn weld_before_holding(&mut self, id: ClothId, inputs: &[u32]) {
        if self.cloths.get(id.0).is_ok_and(|cloth| cloth.age == 0.0 && is_on_seam(&cloth.welded_mesh, inputs)) {
            self.set_open(id, false);
        }
    }

    /// Opens the seams of a garment that starts again, unless one of them is held.
    pub(super) fn reopen(&mut self, id: ClothId) {
        let Ok(cloth) = self.cloths.get(id.0) else { return };
        let pins = self.pins.values().filter(|pin| pin.cloth == id && pin.timing.start < cloth.sewn_at());
        let pinned = pins.flat_map(|pin| pin.vertices.iter().copied());
        let constrained = self.constraints.values().flat_map(|constraint| {
            let ends = constraint
                .entries
                .iter()
                .flat_map(|entry| [entry.vertex, entry.other].into_iter().zip(constraint.cloths));
            ends.filter(|&(_, owner)| owner == id).map(|(vertex, _)| vertex)
        });
        let held = pinned.chain(constrained).map(|vertex| cloth.mesh.rest().input_indices[vertex as usize]);
        self.set_open(id, !is_on_seam(&cloth.welded_mesh, &held.collect::<Vec<_>>()));
    }

    fn set_open(&mut self, id: ClothId, is_open: bool) {
        let Ok(cloth) = self.cloths.get_mut(id.0) else { return };
        let before = cloth.mesh.clone();
        if !cloth.select_mesh(is_open) {
            return;
        }
        let after = cloth.mesh.clone();
        // Every welded vertex has a face, though its first input vertex may have none.
        let renumber = |vertex: u32| {
            let inputs = || (0..).zip(&before.rest().simulated_indices).filter(|(_, own)| **own == Some(vertex));
            let simulated = |input: u32| after.rest().simulated_indices[input as usize];
            let first = before.rest().input_indices[vertex as usize];
            simulated(first).or_else(|| inputs().find_map(|(input, _)| simulated(input))).unwrap_or(0)
        };
        for loads in [&mut cloth.loads.forces, &mut cloth.loads.impulses] {
            for (vertex, load) in std::mem::take(loads) {
                *loads.entry(renumber(vertex)).or_default() += load;
            }
        }
        for pin in self.pins.values_mut().filter(|pin| pin.cloth == id) {
            pin.vertices.iter_mut().for_each(|vertex| *vertex = renumber(*vertex));
        }
        for constraint in self.constraints.values_mut() {
            let owners = constraint.cloths;
            let ends = constraint
                .entries
                .iter_mut()
                .flat_map(|entry| [&mut entry.vertex, &mut entry.other].into_iter().zip(owners));
            ends.filter(|&(_, owner)| owner == id).for_each(|(vertex, _)| *vertex = renumber(*vertex));
        }
        self.changes.record(Change::ClothRemeshed(id));
    }
}

fn is_on_seam(mesh: &ClothMesh, inputs: &[u32]) -> bool {
    let Some(plan) = mesh.sewing_plan() else { return false };
    let sewn: std::collections::HashSet<_> = plan.stitches.iter().flat_map(|stitch| stitch.vertices).collect();
    inputs.iter().any(|input| sewn.contains(input))
}
