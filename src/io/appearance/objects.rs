//! Splits an appearance into the objects of its file.

use std::collections::HashMap;
use std::ops::Range;

use super::faces::{Appearance, Corner, Face, Labels};

/// One of a file's objects or nodes.
pub(crate) struct SourceObject {
    pub name: Option<String>,
    /// Those of the whole mesh that it has.
    pub vertices: Range<usize>,
    pub appearance: Appearance,
    /// Named runs of its triangles.
    pub groups: Vec<(String, Range<u32>)>,
}

impl Appearance {
    /// The objects of a mesh of `vertex_count` vertices. They hold every vertex once, in order, so objects that share
    /// or interleave their vertices become groups of the first of them.
    pub(crate) fn objects(&self, vertex_count: usize) -> Vec<SourceObject> {
        let vertex_of = |&corner: &u32| self.corners[corner as usize].vertex as usize;
        let mut spans = HashMap::<Option<u32>, [usize; 2]>::new();
        for face in self.faces() {
            let span = spans.entry(face.labels.object).or_insert([usize::MAX, 0]);
            face.corners.iter().map(vertex_of).for_each(|vertex| *span = [span[0].min(vertex), span[1].max(vertex)]);
        }
        let mut spans: Vec<_> = spans.into_iter().map(|(object, span)| (span, object)).collect();
        spans.sort_unstable();
        // Each result's first vertex, its first object, and whether it has others.
        let (mut starts, mut last_vertex) = (Vec::<(usize, Option<u32>, bool)>::new(), 0);
        for ([low, high], object) in spans {
            match starts.last_mut() {
                Some((_, _, is_joined)) if low <= last_vertex => *is_joined = true,
                Some(_) => starts.push((low, object, false)),
                None => starts.push((0, object, false)),
            }
            last_vertex = last_vertex.max(high);
        }
        let mut faces = vec![Vec::new(); starts.len()];
        for face in self.faces() {
            faces[starts.partition_point(|start| start.0 <= vertex_of(&face.corners[0])) - 1].push(face);
        }
        let ends = starts.iter().skip(1).map(|start| start.0).chain([vertex_count]);
        let objects = starts.iter().zip(ends).zip(faces).map(|((&(start, object, is_joined), end), faces)| {
            let group_of = |face: &Face<'_>| face.labels.group.or(face.labels.object.filter(|_| is_joined));
            SourceObject {
                name: self.name(object).map(String::from),
                vertices: start..end,
                appearance: self.part(&faces, |vertex| vertex - start as u32),
                groups: self.runs(&faces, group_of),
            }
        });
        objects.collect()
    }

    /// Some of the faces, with their vertices renumbered.
    pub(crate) fn part(&self, faces: &[Face<'_>], new_vertex: impl Fn(u32) -> u32) -> Self {
        let (mut part, mut known, mut names) = (Self::default(), HashMap::new(), HashMap::new());
        part.texcoord_sets = self.texcoord_sets;
        for &face in faces {
            let [object, group] = [face.labels.object, face.labels.group].map(|name| {
                name.map(|name| *names.entry(name).or_insert_with(|| part.add_name(self.names[name as usize].clone())))
            });
            part.copy_face(face, Labels { object, group, ..face.labels }, |part, index| {
                *known.entry(index).or_insert_with(|| {
                    let corner = self.corners[index as usize];
                    part.corners.push(Corner { vertex: new_vertex(corner.vertex), ..corner });
                    part.corners.len() as u32 - 1
                })
            });
        }
        part.take_materials(|index| self.materials.get(index).cloned());
        part
    }

    fn runs(&self, faces: &[Face<'_>], group_of: impl Fn(&Face<'_>) -> Option<u32>) -> Vec<(String, Range<u32>)> {
        let mut end = 0;
        let runs = faces.chunk_by(|a, b| group_of(a) == group_of(b)).filter_map(|run| {
            let start = end;
            end += run.iter().map(|face| face.triangles.len() as u32).sum::<u32>();
            Some((self.name(group_of(&run[0]))?.to_owned(), start..end))
        });
        runs.collect()
    }
}
