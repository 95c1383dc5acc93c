//! Reads and plays the GLB files that Toile writes, by the glTF specification.

use glam::{Mat4, Quat, Vec3};
use serde_json::Value;

pub struct Glb {
    pub json: Value,
    buffer: Vec<u8>,
}

fn index(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

pub fn entries(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

impl Glb {
    pub fn parse(bytes: &[u8]) -> Self {
        let word = |offset: usize| u32::from_le_bytes(bytes[offset..][..4].try_into().unwrap()) as usize;
        let json_end = 20 + word(12);
        assert_eq!((&bytes[..4], word(4), word(8)), (&b"glTF"[..], 2, bytes.len()));
        assert_eq!((json_end % 4, json_end + 8 + word(json_end)), (0, bytes.len()));
        Self { json: serde_json::from_slice(&bytes[20..json_end]).unwrap(), buffer: bytes[json_end + 8..].to_vec() }
    }

    pub fn view<T: bytemuck::Pod>(&self, view: &Value) -> Vec<T> {
        let [offset, length] =
            ["byteOffset", "byteLength"].map(|key| index(&self.json["bufferViews"][index(view)][key]));
        bytemuck::pod_collect_to_vec(&self.buffer[offset..][..length])
    }

    pub fn accessor(&self, accessor: &Value) -> &Value {
        &self.json["accessors"][index(accessor)]
    }

    pub fn read<T: bytemuck::Pod>(&self, accessor: &Value) -> Vec<T> {
        self.view(&self.accessor(accessor)["bufferView"])
    }

    /// A node's property at a time. Rotations are interpolated linearly, which is right near a key.
    fn property(&self, node: usize, path: &str, time: f32) -> Option<Vec<f32>> {
        let clip = &self.json["animations"][0];
        let Some(channel) =
            entries(&clip["channels"]).find(|own| own["target"]["node"] == node && own["target"]["path"] == path)
        else {
            return serde_json::from_value(self.json["nodes"][node][path].clone()).ok();
        };
        let sampler = &clip["samplers"][index(&channel["sampler"])];
        let [times, values] = ["input", "output"].map(|key| self.read::<f32>(&sampler[key]));
        let keys: Vec<_> = values.chunks(values.len() / times.len()).collect();
        let before = times.partition_point(|&key| key <= time).saturating_sub(1);
        if before + 1 == times.len() || sampler["interpolation"] == "STEP" {
            return Some(keys[before].into());
        }
        let fraction = ((time - times[before]) / (times[before + 1] - times[before])).max(0.0);
        Some(keys[before].iter().zip(keys[before + 1]).map(|(a, b)| a + fraction * (b - a)).collect())
    }

    fn matrix(&self, node: usize, time: f32) -> Mat4 {
        let vector = |path, default| self.property(node, path, time).map_or(default, |xyz| Vec3::from_slice(&xyz));
        let rotation =
            self.property(node, "rotation", time).map_or(Quat::IDENTITY, |xyzw| Quat::from_slice(&xyzw).normalize());
        let parent =
            entries(&self.json["nodes"]).position(|other| entries(&other["children"]).any(|child| *child == node));
        parent.map_or(Mat4::IDENTITY, |parent| self.matrix(parent, time))
            * Mat4::from_scale_rotation_translation(
                vector("scale", Vec3::ONE),
                rotation,
                vector("translation", Vec3::ZERO),
            )
    }

    /// The name and the vertices in the world of each mesh that is not scaled to nothing.
    pub fn shown(&self, time: f32) -> Vec<(String, Vec<Vec3>)> {
        let nodes = entries(&self.json["nodes"]).enumerate().filter(|(_, node)| node.get("mesh").is_some());
        let shown = nodes.filter(|&(node, _)| self.matrix(node, time).determinant() != 0.0).map(|(node, json)| {
            let mesh = &self.json["meshes"][index(&json["mesh"])];
            let (primitive, weights) =
                (&mesh["primitives"][0], self.property(node, "weights", time).unwrap_or_default());
            let points =
                |attributes: &Value| self.read::<[f32; 3]>(&attributes["POSITION"]).into_iter().map(Vec3::from);
            let mut morphed: Vec<_> = points(&primitive["attributes"]).collect();
            for (target, weight) in entries(&primitive["targets"]).zip(weights) {
                morphed.iter_mut().zip(points(target)).for_each(|(point, offset)| *point += weight * offset);
            }
            let matrices = match json.get("skin") {
                Some(skin) => self.skinning(&self.json["skins"][index(skin)], &primitive["attributes"], time),
                None => vec![self.matrix(node, time); morphed.len()],
            };
            let placed = matrices.iter().zip(morphed).map(|(matrix, point)| matrix.transform_point3(point));
            (mesh["name"].as_str().unwrap().to_owned(), placed.collect())
        });
        shown.collect()
    }

    fn skinning(&self, skin: &Value, attributes: &Value, time: f32) -> Vec<Mat4> {
        let binds = self.read::<[f32; 16]>(&skin["inverseBindMatrices"]);
        let joint =
            |k: u8| self.matrix(index(&skin["joints"][k as usize]), time) * Mat4::from_cols_array(&binds[k as usize]);
        let influences = self
            .read::<[u8; 4]>(&attributes["JOINTS_0"])
            .into_iter()
            .zip(self.read::<[f32; 4]>(&attributes["WEIGHTS_0"]));
        influences.map(|(joints, weights)| (0..4).map(|k| weights[k] * joint(joints[k])).sum()).collect()
    }
}
