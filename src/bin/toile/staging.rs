//! Temporary files in an output folder, and removing those of a bake that was killed.
//!
//! While a bake has temporary files in a folder, it holds a lock on `.toile-ID.lock` there, and their names start with
//! `.toile-ID-`. The system drops the lock however the process ends, so a later bake can tell that they are abandoned.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError, Weak};

use tempfile::{Builder, NamedTempFile, TempPath};

const PREFIX: &str = ".toile-";
const LOCK_SUFFIX: &str = ".lock";
const ID_LENGTH: usize = 10;

/// This process's lock in each folder.
static LOCKS: Mutex<BTreeMap<PathBuf, Weak<NamedTempFile>>> = Mutex::new(BTreeMap::new());

/// A temporary file's name. A drop deletes the file.
pub struct Temporary {
    pub path: TempPath,
    /// Declared last, so that it outlasts the file.
    _lock: Arc<NamedTempFile>,
}

pub fn create_in(folder: &Path) -> io::Result<(File, Temporary)> {
    let lock = lock_in(folder)?;
    let prefix = prefix_of(lock.path()).unwrap_or_default();
    let (file, path) = builder().prefix(&prefix).tempfile_in(folder)?.into_parts();
    Ok((file, Temporary { path, _lock: lock }))
}

/// With the mode of any new file, which the umask narrows. Temporary files are private by default.
fn builder<'a>() -> Builder<'a, 'a> {
    #[cfg_attr(not(unix), allow(unused_mut))]
    let mut builder = Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    builder
}

fn lock_in(folder: &Path) -> io::Result<Arc<NamedTempFile>> {
    let mut locks = LOCKS.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(lock) = locks.get(folder).and_then(Weak::upgrade) {
        return Ok(lock);
    }
    remove_abandoned(folder);
    loop {
        let lock = builder().prefix(PREFIX).rand_bytes(ID_LENGTH).suffix(LOCK_SUFFIX).tempfile_in(folder)?;
        // Where the file system has no locks, no bake can take this one either, and so none removes anything.
        _ = lock.as_file().lock();
        // Another bake may have removed it as abandoned before it was locked.
        if lock.path().try_exists()? {
            let lock = Arc::new(lock);
            locks.insert(folder.into(), Arc::downgrade(&lock));
            return Ok(lock);
        }
    }
}

/// How the names of a lock's temporary files start. None for a file that is no lock.
fn prefix_of(lock: &Path) -> Option<String> {
    let id = lock.file_name()?.to_str()?.strip_prefix(PREFIX)?.strip_suffix(LOCK_SUFFIX)?;
    (id.len() == ID_LENGTH && id.chars().all(|letter| letter.is_ascii_alphanumeric())).then(|| format!("{PREFIX}{id}-"))
}

fn files_in(folder: &Path) -> impl Iterator<Item = PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_file())).map(|entry| entry.path())
}

/// Removes a lock's temporary files, and then the lock, unless one of them is left.
fn remove_with_lock(folder: &Path, lock: &Path) {
    let Some(prefix) = prefix_of(lock) else { return };
    let is_own = |path: &PathBuf| path.file_name().is_some_and(|name| name.to_string_lossy().starts_with(&prefix));
    if files_in(folder).filter(is_own).filter_map(|path| fs::remove_file(path).err()).count() == 0 {
        _ = fs::remove_file(lock);
    }
}

/// Removes what killed bakes have left in a folder, as far as that is allowed.
pub fn remove_abandoned(folder: &Path) {
    for lock in files_in(folder).filter(|path| prefix_of(path).is_some()) {
        if let Ok(file) = File::options().write(true).open(&lock)
            && file.try_lock().is_ok()
        {
            remove_with_lock(folder, &lock);
        }
    }
}

/// Removes this process's temporary files, and exits.
pub fn exit_now(status: i32) -> ! {
    // Holding the mutex keeps other threads from starting more.
    let locks = LOCKS.lock().unwrap_or_else(PoisonError::into_inner);
    for (folder, lock) in locks.iter() {
        lock.upgrade().inspect(|lock| remove_with_lock(folder, lock.path()));
    }
    std::process::exit(status)
}
