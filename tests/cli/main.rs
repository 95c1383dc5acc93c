//! Runs the `toile` command as an outside script would.

mod bad_input;
mod bench;
mod caches;
mod characters;
mod dressing;
#[path = "../support/glb.rs"]
mod glb;
#[allow(dead_code, reason = "the readers' tests use the rest")]
#[path = "../files/gltf_builder.rs"]
mod gltf_builder;
#[path = "../support/images.rs"]
mod images;
mod looks;
mod meshes;
mod outputs;
mod resume;
#[path = "../support/specification.rs"]
mod specification;

use std::process::Command;

/// A temporary working folder for one test.
struct Folder(tempfile::TempDir);

struct Finished {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| std::fs::write(folder.0.path().join(name), text).unwrap());
        folder
    }

    /// Runs the command with these environment variables. `arguments` is split at spaces.
    fn run_with(&self, variables: &[(&str, &str)], arguments: &str) -> Finished {
        let mut command = Command::new(env!("CARGO_BIN_EXE_toile"));
        let output = command
            .args(arguments.split_whitespace())
            .envs(variables.iter().copied())
            .current_dir(self.0.path())
            .output()
            .unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Finished { status: output.status.code().unwrap(), stdout, stderr }
    }

    #[track_caller]
    fn succeed(&self, arguments: &str) -> Finished {
        let finished = self.run_with(&[], arguments);
        assert_eq!(finished.status, 0, "{}", finished.stderr);
        finished
    }

    fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.0.path().join(name)).unwrap()
    }

    fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    fn names(&self) -> Vec<String> {
        let entries = std::fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// A point cache's samples, after checking its header.
    fn samples(&self, name: &str) -> Vec<Vec<[f32; 3]>> {
        let bytes = self.read(name);
        let words = bytes[12..].as_chunks::<4>().0;
        let [version, points, samples] = [0, 1, 4].map(|word| u32::from_le_bytes(words[word]) as usize);
        let floats: Vec<f32> = words.iter().copied().map(f32::from_le_bytes).collect();
        assert_eq!((&bytes[..12], version, floats[2], floats[3]), (&b"POINTCACHE2\0"[..], 1, 0.0, 1.0));
        assert_eq!(bytes.len(), 32 + 12 * points * samples);
        floats[5..].as_chunks::<3>().0.chunks(points).map(<[_]>::to_vec).collect()
    }
}

/// An environment in which wgpu finds no adapter.
const NO_ADAPTER: &[(&str, &str)] = &[("WGPU_BACKEND", "noop")];
