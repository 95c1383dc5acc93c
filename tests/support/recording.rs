//! A recording of a whole world: every cloth and collider in every frame.

use glam::{DVec3, Quat, Vec3};
use toile::{ContactStatistics, Mesh, Playback, Scene, World};

use super::intersections::TriangleSoup;
use super::quality::to_f64;
use super::{GPU, farthest_apart, positions, statistics};

pub struct Recording {
    pub playback: Playback,
    /// The start, then each frame. Colliders are as they were added or as skinned, at their poses.
    pub frames: Vec<TriangleSoup>,
    surfaces: Vec<Option<Mesh>>,
    cloth_vertices: usize,
}

impl Recording {
    pub fn of(scene: &Scene) -> Self {
        let mut recording = Self::start(scene, |_| {});
        recording.record(scene.frames(), scene.frame_time());
        recording
    }

    /// Frame 0 alone, after `prepare` has changed the world.
    pub fn start(scene: &Scene, prepare: impl FnOnce(&mut World)) -> Self {
        let mut playback = Playback::new(scene, &GPU.device, &GPU.queue).unwrap();
        prepare(playback.world_mut());
        let world = playback.world();
        let surfaces = world.colliders().map(|collider| world.collider(collider).unwrap().shape.surface()).collect();
        let mut recording = Self { playback, frames: Vec::new(), surfaces, cloth_vertices: 0 };
        recording.record(1, 0.0);
        recording
    }

    pub fn record(&mut self, frames: u32, frame_time: f32) {
        for _ in 0..frames {
            GPU.run(|encoder| self.playback.step(encoder, frame_time)).unwrap();
            let world = self.playback.world_mut();
            let mut soup = TriangleSoup::default();
            world.cloths().for_each(|cloth| soup.add(positions(world, cloth), world.mesh(cloth).unwrap().triangles()));
            assert!(soup.positions.iter().all(|position| position.is_finite()));
            (soup.cloth_triangles, self.cloth_vertices) = (soup.triangles.len(), soup.positions.len());
            for (collider, mesh) in
                world.colliders().zip(&self.surfaces).filter_map(|(id, mesh)| Some((id, mesh.as_ref()?)))
            {
                let def = world.collider(collider).unwrap();
                let read = |_| GPU.run(|encoder| world.read_body(encoder, collider)).unwrap().wait().unwrap().pose;
                let pose = def.mass.map_or(def.pose, read);
                let (translation, rotation) =
                    (Vec3::from(pose.position()).as_dvec3(), Quat::from_array(pose.rotation()).as_dquat());
                let skinned = world.skinned_positions(collider).unwrap();
                soup.add(
                    to_f64(skinned.as_deref().unwrap_or(mesh.positions()))
                        .into_iter()
                        .map(|position| translation + rotation * position),
                    mesh.triangles(),
                );
            }
            self.frames.push(soup);
        }
    }

    /// All cloths' vertices.
    pub fn cloth(&self, frame: usize) -> &[DVec3] {
        &self.frames[frame].positions[..self.cloth_vertices]
    }

    pub fn last(&self) -> &[DVec3] {
        self.cloth(self.frames.len() - 1)
    }

    /// The speed of the fastest vertex from frame `first` on, at 60 frames a second.
    pub fn max_speed(&self, first: usize) -> f64 {
        (first + 1..self.frames.len())
            .map(|frame| 60.0 * farthest_apart(self.cloth(frame), self.cloth(frame - 1)))
            .fold(0.0, f64::max)
    }

    pub fn contact(&mut self) -> ContactStatistics {
        GPU.run(|encoder| Ok(self.playback.world_mut().read_contact_statistics(encoder))).unwrap().wait().unwrap()
    }

    #[track_caller]
    pub fn assert_uncrossed_from(&mut self, first: usize, label: &str) {
        for (frame, soup) in self.frames.iter().enumerate().skip(first) {
            assert_eq!(soup.crossings(), 0, "{label}, frame {frame}");
        }
        let world = self.playback.world_mut();
        for cloth in world.cloths().collect::<Vec<_>>() {
            assert_eq!(statistics(world, cloth).failed_steps, 0, "{label}");
        }
    }
}
