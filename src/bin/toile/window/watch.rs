//! Notices when a scene's files are saved.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use crate::SceneOptions;

const INTERVAL: Duration = Duration::from_millis(250);

type Stamp = Option<(SystemTime, u64)>;

pub struct Watch {
    options: SceneOptions,
    files: Vec<(PathBuf, Stamp)>,
    looked: Instant,
    /// A change counts once it has stopped, so that a half-written file is not read.
    changing: bool,
}

impl Watch {
    pub fn new(options: SceneOptions, files: &[PathBuf]) -> Self {
        let files = files.iter().map(|path| (path.clone(), stamp(path))).collect();
        Self { options, files, looked: Instant::now(), changing: false }
    }

    /// Turns to a scene that failed to load, so that it is tried again when it is mended.
    pub fn follow_failed(&mut self, options: SceneOptions, error: &toile::Error) {
        let mut files = vec![options.scene.clone()];
        if options.scene == self.options.scene {
            files.extend(self.files.drain(..).map(|(path, _)| path));
        }
        if let toile::Error::Input { origin, .. } = error {
            files.push(origin.into());
        }
        files.sort();
        files.dedup();
        *self = Self::new(options, &files);
    }

    /// The scene to load again, if any of its files has been saved.
    pub fn saved(&mut self) -> Option<SceneOptions> {
        if self.looked.elapsed() < INTERVAL {
            return None;
        }
        self.looked = Instant::now();
        let mut changed = false;
        for (path, known) in &mut self.files {
            let now = stamp(path);
            changed |= std::mem::replace(known, now) != now;
        }
        (std::mem::replace(&mut self.changing, changed) && !changed).then(|| self.options.clone())
    }
}

fn stamp(path: &Path) -> Stamp {
    let metadata = path.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}
