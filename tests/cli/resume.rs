//! Interrupted, resumed and failed bakes.

use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crate::Folder;

const SCENE: &str = "hang --set cloth.0.grid.vertices=[6,6]";

#[test]
fn a_resumed_bake_gives_the_bytes_of_an_unbroken_one() {
    let folder = Folder::with(&[]);
    folder.succeed(&format!("bake {SCENE} --frames 9 -o whole.pc2 -o whole.mdd"));
    folder.succeed(&format!("bake {SCENE} --frames 4 -o a.pc2 -o a.mdd --snapshot s"));
    folder.succeed(&format!("bake {SCENE} --frames 9 -o a.pc2 -o a.mdd --resume s"));
    assert!(folder.read("a.pc2") == folder.read("whole.pc2") && folder.read("a.mdd") == folder.read("whole.mdd"));
    folder.succeed(&format!("bake {SCENE} --frames 9 -o other.pc2 --set cloth.0.translate=[5,0,0]"));
    let changed =
        folder.run_with(&[], &format!("bake {SCENE} --frames 5 -o a#####.obj --resume s --set gravity=[0,5,0]"));
    assert!(changed.stderr.contains("another `gravity`") && folder.names().contains(&"a00005.obj".into()));
    for (rest, cause) in [
        ("-o other.pc2", "frame 4 is not the snapshot's"),
        ("--report s", "input"),
        ("-o b.pc2", "cannot go on with b.pc2"),
        ("-o a.glb", "cannot be added to"),
        ("-o a.pc2 --frames 2", "frame 4"),
    ] {
        let refused = folder.run_with(&[], &format!("bake {SCENE} --resume s {rest}"));
        assert!(refused.status == 2 && refused.stderr.contains(cause), "{}", refused.stderr);
    }
    assert!(folder.read("a.pc2") == folder.read("whole.pc2"));
}

/// Starts a very long bake to `a.pc2` and these outputs, and waits until a frame is on disk.
#[cfg(unix)]
fn start_long_bake(folder: &Folder, outputs: &str) -> Child {
    let script = format!("trap '' XFSZ; exec \"$0\" \"$@\" --frames 1000000 -o a.pc2 {outputs}");
    let mut command = Command::new("sh");
    command.args(["-c", &script, env!("CARGO_BIN_EXE_toile"), "bake"]).args(SCENE.split(' '));
    let mut bake = command.current_dir(folder.0.path()).stderr(Stdio::piped()).spawn().unwrap();
    // A point cache's header is written together with its first frame.
    let has_frames =
        |entry: &std::fs::DirEntry| std::fs::read(entry.path()).is_ok_and(|bytes| bytes.starts_with(b"POINTCACHE2"));
    while std::fs::read_dir(folder.0.path()).unwrap().flatten().filter(has_frames).count() == 0 {
        assert!(bake.try_wait().unwrap().is_none());
        std::thread::sleep(Duration::from_millis(50));
    }
    bake
}

#[cfg(unix)]
#[test]
fn ctrl_c_leaves_a_valid_cache_and_a_snapshot_to_resume_from() {
    let folder = Folder::with(&[]);
    let mut bake = start_long_bake(&folder, "-o a.mdd -o a.usda");
    Command::new("sh").args(["-c", &format!("kill -INT {}", bake.id())]).status().unwrap();
    assert_eq!(bake.wait().unwrap().code(), Some(1));
    assert_eq!(folder.names(), ["a.mdd", "a.pc2", "a.pc2.snapshot", "a.usda"]);

    let frames = folder.samples("a.pc2").len() + 3;
    folder.succeed(&format!("bake {SCENE} --frames {frames} -o a.pc2 -o a.mdd --resume a.pc2.snapshot"));
    folder.succeed(&format!("bake {SCENE} --frames {frames} -o whole.pc2 -o whole.mdd"));
    assert!(folder.read("a.pc2") == folder.read("whole.pc2") && folder.read("a.mdd") == folder.read("whole.mdd"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error_that_leaves_the_older_file_whole() {
    let folder = Folder::with(&[("a.pc2", "older")]);
    let bake = start_long_bake(&folder, "");
    // A file size limit imitates a full disk. It is set after start-up, because the driver's memory is a file too.
    assert!(Command::new("prlimit").args(["--fsize=1", "--pid", &bake.id().to_string()]).status().unwrap().success());
    let output = bake.wait_with_output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.code() == Some(1) && message.contains("cannot write") && message.contains("a.pc2"),
        "{message}"
    );
    assert_eq!((folder.text("a.pc2"), folder.names().len()), ("older".into(), 1));
}

#[cfg(unix)]
#[test]
fn the_next_bake_removes_the_temporary_files_of_a_killed_one_but_not_of_a_running_one() {
    let folder = Folder::with(&[(".toile-notes", "the user's")]);
    let mut bake = start_long_bake(&folder, "-o a.mdd");
    folder.succeed(&format!("bake {SCENE} --frames 0 -o b.obj"));
    bake.kill().and_then(|()| bake.wait()).unwrap();
    // The lock and two caches, besides the user's file and the output.
    assert_eq!(folder.names().len(), 5);
    folder.succeed(&format!("bake {SCENE} --frames 0 -o b.obj"));
    assert_eq!(folder.names(), [".toile-notes", "b.obj"]);
}

#[test]
fn a_directed_bake_resumes_with_the_same_bytes_and_no_warning() {
    let (scene, mesh) = (include_str!("../fixtures/snapshot-7.toml"), include_str!("../fixtures/snapshot-7.obj"));
    let folder = Folder::with(&[("s.toml", scene), ("snapshot-7.obj", mesh)]);
    folder.succeed("bake s.toml --frames 55 -o whole.pc2");
    folder.succeed("bake s.toml -o a.pc2 --snapshot s");
    let resumed = folder.succeed("bake s.toml --frames 55 -o a.pc2 --resume s");
    assert!(
        folder.read("a.pc2") == folder.read("whole.pc2") && !resumed.stderr.contains("another"),
        "{}",
        resumed.stderr
    );
}
