//! The vertices and triangles of one node's mesh.

use std::ops::Range;

use gltf::json::mesh::{Mode, Primitive, Semantic};
use gltf::json::validation::Checked::Valid;

use super::document::Document;
use super::nodes::Nodes;
use crate::appearance::{Corner, Labels};
use crate::error::Result;
use crate::io::node_mesh::{NodeMesh, Vertex};
use crate::io::paint::{ColourSet, as_picked};
use crate::mesh::{MorphDelta, check_vertex_count};

impl NodeMesh {
    pub(super) fn read(document: &Document, nodes: &Nodes, node: usize) -> Result<Option<Self>> {
        let json = &document.root.nodes[node];
        let Some(mesh) = json.mesh else { return Ok(None) };
        let mesh = document.get(mesh, "mesh")?;
        json.skin.map(|skin| document.get(skin, "skin")).transpose()?;
        let mut node_mesh =
            Self { node, mesh_name: mesh.name.clone(), is_skinned: json.skin.is_some(), ..Self::default() };
        let name = json.name.iter().chain(&mesh.name).find(|name| !name.is_empty());
        let object = name.map(|name| node_mesh.appearance.add_name(&**name));
        // Primitives of different materials may share their vertices.
        let mut read: Vec<(&Primitive, _)> = Vec::new();
        let targets = |primitive: &Primitive| {
            primitive.targets.iter().flatten().map(|target| target.positions).collect::<Vec<_>>()
        };
        for primitive in
            mesh.primitives.iter().filter(|primitive| primitive.attributes.contains_key(&Valid(Semantic::Positions)))
        {
            let vertices = match read.iter().find(|(earlier, _)| {
                earlier.attributes == primitive.attributes && targets(earlier) == targets(primitive)
            }) {
                Some((_, vertices)) => Range::clone(vertices),
                None => node_mesh.read_vertices(document, nodes, primitive)?,
            };
            node_mesh.read_triangles(document, primitive, vertices.clone(), object)?;
            read.push((primitive, vertices));
        }
        let colour_count = node_mesh.colour_sets.len().saturating_mul(node_mesh.vertices.len());
        document.reserve_numbers(colour_count, format_args!("the mesh of node {node}"))?;
        node_mesh.colour_sets.iter_mut().for_each(|set| set.colours.resize(node_mesh.vertices.len(), None));
        Ok(Some(node_mesh))
    }

    fn read_vertices(&mut self, document: &Document, nodes: &Nodes, primitive: &Primitive) -> Result<Range<u32>> {
        let accessor = |semantic| primitive.attributes.get(&Valid(semantic)).copied();
        let positions =
            accessor(Semantic::Positions).map(|index| document.vectors::<3>(index)).transpose()?.unwrap_or_default();
        let first = self.vertices.len();
        check_vertex_count((first + positions.len()) as u64).map_err(|error| document.place.error(error))?;
        let (joints, weights) = ([self.node as u32; 4], [1.0, 0.0, 0.0, 0.0]);
        self.vertices.extend(positions.iter().map(|&position| Vertex { position, joints, weights }));
        let vertices = &mut self.vertices[first..];
        // Reads a vertex attribute, padding each element with ones to four numbers.
        let attribute = |index| -> Result<Vec<[f32; 4]>> {
            let Some(index) = index else { return Ok(Vec::new()) };
            let (numbers, width) = document.numbers(index)?;
            if numbers.len() != width * positions.len() {
                return Err(document.malformed(format!("accessor {index} does not have one element for each vertex")));
            }
            Ok(numbers
                .chunks(width)
                .map(|element| [0, 1, 2, 3].map(|k| element.get(k).map_or(1.0, |&x| x as f32)))
                .collect())
        };
        // Each vertex has one corner, with the same index. glTF's v runs down the image.
        let texcoords = [attribute(accessor(Semantic::TexCoords(0)))?, attribute(accessor(Semantic::TexCoords(1)))?];
        let (normals, colours) = (attribute(accessor(Semantic::Normals))?, attribute(accessor(Semantic::Colors(0)))?);
        let set_count = texcoords.iter().rposition(|set| !set.is_empty()).map_or(0, |last| last + 1);
        self.appearance.texcoord_sets = self.appearance.texcoord_sets.max(set_count);
        for index in 0..positions.len() {
            self.appearance.add_corner(Corner {
                vertex: (first + index) as u32,
                texcoords: texcoords.each_ref().map(|set| set.get(index).map_or([0.0; 2], |&[u, v, ..]| [u, 1.0 - v])),
                normal: normals.get(index).map_or([0.0; 3], |&[x, y, z, _]| [x, y, z]),
                colour: colours.get(index).copied().unwrap_or([1.0; 4]),
            });
        }
        for set in (0..).take_while(|&set| accessor(Semantic::Colors(set)).is_some()) {
            let colours = attribute(accessor(Semantic::Colors(set)))?;
            if self.colour_sets.len() == set as usize {
                self.colour_sets.push(ColourSet { name: format!("COLOR_{set}"), colours: Vec::new() });
            }
            let all = &mut self.colour_sets[set as usize].colours;
            document.reserve_numbers(4 * (first - all.len()), format_args!("the mesh of node {}", self.node))?;
            all.resize(first, None);
            all.extend(colours.into_iter().map(as_picked).map(Some));
        }

        if let Some(skin) = document.root.nodes[self.node].skin {
            let mut influences = vec![Vec::new(); positions.len()];
            for set in (0..).take_while(|&set| accessor(Semantic::Joints(set)).is_some()) {
                let pairs = attribute(accessor(Semantic::Joints(set)))?
                    .into_iter()
                    .zip(attribute(accessor(Semantic::Weights(set)))?);
                influences.iter_mut().zip(pairs).for_each(|(vertex_influences, (joints, weights))| {
                    vertex_influences.extend(joints.into_iter().zip(weights))
                });
            }
            for (vertex, mut vertex_influences) in vertices.iter_mut().zip(influences) {
                vertex_influences.sort_by(|a, b| b.1.total_cmp(&a.1));
                for (index, &(joint, weight)) in
                    vertex_influences.iter().take(4).filter(|(_, weight)| *weight > 0.0).enumerate()
                {
                    let joint = nodes.joint_ranges[skin.value()].clone().nth(joint as usize);
                    vertex.joints[index] = joint.ok_or_else(|| {
                        document.malformed(format!("a vertex names a joint that skin {skin} does not have"))
                    })?;
                    vertex.weights[index] = weight;
                }
            }
        }
        for (target, morph) in nodes.weight_ranges[self.node].clone().zip(primitive.targets.iter().flatten()) {
            let offsets =
                (first as u32..).zip(attribute(morph.positions)?).filter(|(_, offset)| offset[..3] != [0.0; 3]);
            self.morphs.extend(offsets.map(|(vertex, [x, y, z, _])| MorphDelta {
                vertex,
                target: target as u32,
                offset: [x, y, z],
            }));
        }
        Ok(first as u32..self.vertices.len() as u32)
    }

    fn read_triangles(
        &mut self,
        document: &Document,
        primitive: &Primitive,
        vertices: Range<u32>,
        object: Option<u32>,
    ) -> Result<()> {
        let (first, count) = (vertices.start, vertices.len());
        let indices: Vec<usize> = match primitive.indices {
            Some(indices) => document.numbers(indices)?.0.iter().map(|&index| index as usize).collect(),
            None => (0..count).collect(),
        };
        if let Some(index) = indices.iter().find(|&&index| index >= count) {
            return Err(
                document.malformed(format!("the mesh of node {} names vertex {index}, but has {count}", self.node))
            );
        }
        // A strip or a fan makes a triangle of each index.
        if matches!(primitive.mode, Valid(Mode::TriangleFan | Mode::TriangleStrip)) {
            document.reserve_numbers(3 * indices.len(), format_args!("the mesh of node {}", self.node))?;
        }
        let windows = indices.windows(3);
        let triangles: Vec<_> = match primitive.mode {
            Valid(Mode::Triangles) => indices.as_chunks().0.to_vec(),
            Valid(Mode::TriangleFan) => windows.map(|window| [window[1], window[2], indices[0]]).collect(),
            // A strip repeats vertices to jump from one run to the next.
            Valid(Mode::TriangleStrip) => {
                let rewound = windows
                    .enumerate()
                    .map(|(index, window)| [window[0], window[1 + index % 2], window[2 - index % 2]]);
                rewound.filter(|[a, b, c]| a != b && b != c && c != a).collect()
            }
            _ => Vec::new(),
        };
        let labels =
            Labels { material: primitive.material.map(|material| material.value() as u32), object, group: None };
        for triangle in &triangles {
            self.appearance.add_triangle(triangle.map(|index| first + index as u32), labels);
        }
        Ok(())
    }
}
