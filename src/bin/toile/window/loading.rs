//! A scene on its way to the window: its kernels compile, it settles, and its first state is read back. Nothing waits.

use toile::{Gpu, Playback, Readback, Result, Scene};

use super::session::Session;
use crate::compilation::Compilation;
use crate::view::MeshCache;

pub enum Progress {
    /// What is being done, and the fraction of it that is done.
    Busy(String, f32),
    Ready(Box<Session>),
}

pub struct Loading {
    pub name: String,
    warnings: Vec<String>,
    /// None once it has gone to the session.
    playback: Option<(Playback, MeshCache)>,
    compilation: Compilation,
    snapshot: Option<Readback<Vec<u8>>>,
}

impl Loading {
    pub fn new(gpu: &Gpu, name: String, scene: &Scene) -> Result<Self> {
        let playback = Playback::unsettled(scene, &gpu.device, &gpu.queue)?;
        let compilation = Compilation::start(gpu, playback.world().warm_up_as_is());
        let meshes = MeshCache::new(gpu, scene, playback.world())?;
        Ok(Self {
            name,
            warnings: scene.warnings().to_vec(),
            playback: Some((playback, meshes)),
            compilation,
            snapshot: None,
        })
    }

    /// Does one frame's part of the work.
    pub fn advance(&mut self, gpu: &Gpu) -> Result<Progress> {
        if let Some([compiled, total]) = self.compilation.poll()? {
            return Ok(Progress::Busy(
                format!("compiling kernels, {compiled} of {total}"),
                compiled as f32 / total as f32,
            ));
        }
        let snapshot = self.snapshot.as_mut().map(Readback::try_get).transpose()?.flatten();
        if let Some((snapshot, playback)) = snapshot.and_then(|snapshot| Some((snapshot, self.playback.take()?))) {
            let session = Session::new(gpu, self.name.clone(), std::mem::take(&mut self.warnings), playback, snapshot);
            return Ok(Progress::Ready(Box::new(session)));
        }
        if let (None, Some((playback, _))) = (&self.snapshot, &mut self.playback) {
            self.snapshot = gpu.submit(|encoder| match playback.settle_frame(encoder)? {
                true => Ok(None),
                false => playback.step(encoder, 0.0).map(|()| Some(playback.world_mut().read_snapshot(encoder))),
            })?;
        }
        Ok(Progress::Busy("settling".into(), 1.0))
    }
}
