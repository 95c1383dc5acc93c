//! A cloth's `[[cloth.region]]`: faces with another fabric or another rest length.

use std::collections::BTreeSet;

use glam::DVec3;

use super::definition::ScaledRegion;
use super::document::Item;
use super::fields::PerAxis;
use super::keyed_value::read_keyed;
use super::reader::{MeshSource, Reader};
use crate::error::{Result, check_range};
use crate::fabric::Fabric;
use crate::mesh::{Mesh, to_f64};
use crate::pose::Pose;

impl Reader {
    /// Marks the regions in `mesh`, and appends their fabrics to `fabrics`, which starts with the cloth's own. Those
    /// whose `rest_scale` has keys go in `scaled`.
    pub(super) fn regions(
        &mut self,
        items: &[Item],
        mesh: Mesh,
        pose: &Pose,
        mesh_source: Option<&MeshSource>,
        fabrics: &mut Vec<Fabric>,
        scaled: &mut Vec<ScaledRegion>,
    ) -> Result<Mesh> {
        let Some(last) = items.last() else { return Ok(mesh) };
        let positions = to_f64(mesh.positions());
        let (mut regions, mut rest_scales) = (vec![0; mesh.triangles().len()], vec![[1.0; 2]; mesh.triangles().len()]);
        // By face: an index into `all_keys`, if its scale has keys.
        let (mut keyed, mut all_keys) = (vec![None; regions.len()], Vec::new());
        for item in items {
            let fields = item.fields(&["box", "group", "fabric", "rest_scale"])?;
            let selector = fields.one_of(&["box", "group"])?;
            let triangles = mesh.triangles().iter();
            let is_selected: Vec<bool> = match mesh_source {
                _ if selector.key == "box" => {
                    let [a, b] = selector.read::<[[f64; 3]; 2]>()?.map(DVec3::from);
                    let centres = triangles.map(|triangle| {
                        pose.transform(triangle.iter().map(|&vertex| positions[vertex as usize]).sum::<DVec3>() / 3.0)
                    });
                    centres.map(|centre| centre.clamp(a.min(b), a.max(b)) == centre).collect()
                }
                Some(MeshSource { file, submesh, .. }) => {
                    let members = fields.locate(file.vertices_of(&fields.groups()?))?;
                    triangles
                        .map(|triangle| {
                            triangle
                                .iter()
                                .all(|&vertex| members.binary_search(&submesh.file_vertices[vertex as usize]).is_ok())
                        })
                        .collect()
                }
                None => return Err(selector.place.error("only a `mesh` has groups; choose this region by `box`")),
            };
            if !is_selected.contains(&true) {
                return Err(selector
                    .place
                    .error(format!("this region's `{}` holds no face of the cloth, as it is placed", selector.key)));
            }
            let folder = self.folder.clone();
            let fabric = fields.item("fabric").map(|fabric| self.fabric(fabric, &folder, 0)).transpose()?;
            fabrics.extend(fabric);
            let keys = read_keyed(&fields, "rest_scale", PerAxis([1.0; 2]), |PerAxis(scale)| {
                scale.iter().try_for_each(|&scale| check_range("rest_scale", scale, 0.1, 10.0, ""))
            })?;
            let rest_scale =
                fields.item("rest_scale").map(|_| (keys.sample(0.0).0, keys.is_animated().then_some(all_keys.len())));
            all_keys.push(keys);
            for face in (0..is_selected.len()).filter(|&face| is_selected[face]) {
                regions[face] = fabric.map_or(regions[face], |_| fabrics.len() as u32 - 1);
                (rest_scales[face], keyed[face]) = rest_scale.unwrap_or((rest_scales[face], keyed[face]));
            }
        }
        fabrics.truncate(regions.iter().max().map_or(1, |&last| last as usize + 1));
        // Each pair of a fabric and keys becomes a region. Those of the cloth's own fabric come last, and need no entry.
        let pairs: BTreeSet<_> = regions.iter().zip(&keyed).filter_map(|(&own, &keys)| Some((own, keys?))).collect();
        for (region, &(own, keys)) in (fabrics.len() as u32..).zip(pairs.iter().rev()) {
            let faces =
                regions.iter_mut().zip(&keyed).filter(|(of_face, index)| (**of_face, **index) == (own, Some(keys)));
            faces.for_each(|(of_face, _)| *of_face = region);
            fabrics.extend((own != 0).then_some(fabrics[own as usize]));
            scaled.push(ScaledRegion { region, keys: all_keys[keys].clone() });
        }
        last.any_fields()?.locate(mesh.with_regions(regions).and_then(|mesh| mesh.with_rest_scales(rest_scales)))
    }
}
