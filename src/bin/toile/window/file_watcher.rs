//! Polls a scene's files for changes.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use crate::scene_options::SceneOptions;

const POLL_INTERVAL: Duration = Duration::from_millis(250);

/// A file's modification time and length, or `None` if the file is missing.
type Stamp = Option<(SystemTime, u64)>;

pub struct FileWatcher {
    options: SceneOptions,
    files: Vec<(PathBuf, Stamp)>,
    last_poll: Instant,
    /// A file changed in the last poll. Reloading waits for a quiet poll, so that a half-written file is not read.
    is_changing: bool,
}

impl FileWatcher {
    pub fn new(options: SceneOptions, files: &[PathBuf]) -> Self {
        let files = files.iter().map(|path| (path.clone(), stamp(path))).collect();
        Self { options, files, last_poll: Instant::now(), is_changing: false }
    }

    /// Watches a scene that failed to load, so that the scene is loaded again once its files are fixed.
    pub fn watch_failed(&mut self, options: SceneOptions, error: &toile::Error) {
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
    pub fn poll(&mut self) -> Option<SceneOptions> {
        if self.last_poll.elapsed() < POLL_INTERVAL {
            return None;
        }
        self.last_poll = Instant::now();
        let mut changed = false;
        for (path, known) in &mut self.files {
            let now = stamp(path);
            changed |= std::mem::replace(known, now) != now;
        }
        (std::mem::replace(&mut self.is_changing, changed) && !changed).then(|| self.options.clone())
    }
}

fn stamp(path: &Path) -> Stamp {
    let metadata = path.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}
