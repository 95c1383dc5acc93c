//! A virtual X display with a window manager, whose screen can be read.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

/// Polls of the screen, 0.1 s apart, after which the program counts as hung.
const MAX_POLLS: u32 = 900;

pub fn is_red([r, g, b]: [i32; 3]) -> bool {
    r > g + 50 && r > b + 50 && (g - b).abs() < 25
}

pub fn is_blue([r, g, b]: [i32; 3]) -> bool {
    b > r + 35 && b > g + 15
}

pub fn is_cyan(pixel: [i32; 3]) -> bool {
    pixel == [0, 200, 255]
}

pub fn is_yellow(pixel: [i32; 3]) -> bool {
    pixel == [255, 236, 130]
}

pub struct Desktop {
    folder: tempfile::TempDir,
    display: String,
    programs: Vec<Child>,
}

impl Desktop {
    pub fn start() -> Self {
        for tool in ["Xvfb", "xdotool", "openbox"] {
            let found = Command::new(tool).arg("--version").output();
            assert!(found.is_ok(), "{tool} is missing; install the packages xvfb, xdotool and openbox");
        }
        let folder = tempfile::tempdir().unwrap();
        let mut server = Command::new("Xvfb");
        server
            .args(["-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1280x860x24", "-fbdir"])
            .arg(folder.path());
        let mut desktop =
            Self { folder, display: ":".into(), programs: vec![server.stdout(Stdio::piped()).spawn().unwrap()] };
        BufReader::new(desktop.programs[0].stdout.as_mut().unwrap()).read_line(&mut desktop.display).unwrap();
        desktop.display.pop();
        let ready = desktop.folder().join("ready");
        desktop.launch(
            Command::new("openbox").arg("--startup").arg(format!("touch {}", ready.display())).stderr(Stdio::null()),
        );
        desktop.wait_for("the window manager", |_| ready.exists().then_some(()));
        desktop
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    pub fn launch(&mut self, command: &mut Command) {
        let command =
            command.env("DISPLAY", &self.display).env("WINIT_X11_SCALE_FACTOR", "1").env_remove("WAYLAND_DISPLAY");
        self.programs.push(command.spawn().unwrap());
    }

    pub fn xdotool(&self, arguments: &str) -> String {
        let output = Command::new("xdotool").args(arguments.split(' ')).env("DISPLAY", &self.display).output().unwrap();
        assert!(output.status.success(), "xdotool {arguments}");
        String::from_utf8(output.stdout).unwrap().trim().into()
    }

    /// Polls the screen until `find` gives the same result twice in a row, since a frame may be caught half drawn.
    #[track_caller]
    pub fn wait_for<T: PartialEq>(&mut self, what: &str, find: impl Fn(&Screen) -> Option<T>) -> T {
        let mut last = None;
        for _ in 0..MAX_POLLS {
            assert!(
                self.programs.iter_mut().all(|program| program.try_wait().unwrap().is_none()),
                "a program exited before {what}"
            );
            match find(&Screen(std::fs::read(self.folder().join("Xvfb_screen0")).unwrap())) {
                Some(found) if last.as_ref() == Some(&found) => return found,
                found => last = found,
            }
            std::thread::sleep(Duration::from_millis(100));
        }
        panic!("timed out waiting for {what}");
    }
}

impl Drop for Desktop {
    fn drop(&mut self) {
        for program in self.programs.iter_mut().rev() {
            program.kill().and_then(|()| program.wait()).ok();
        }
    }
}

/// An XWD image, whose pixels end the file.
pub struct Screen(Vec<u8>);

impl Screen {
    /// The centroid of the wanted pixels to the right of the side panel, which has colours of its own.
    pub fn centre_of(&self, is_wanted: fn([i32; 3]) -> bool) -> Option<[usize; 2]> {
        let (width, height) = (1280, 860);
        let pixels = self.0[self.0.len() - 4 * width * height..].chunks(4).enumerate();
        let wanted = pixels.filter(|(index, pixel)| {
            index % width > 340 && index / width > 70 && is_wanted([pixel[2], pixel[1], pixel[0]].map(i32::from))
        });
        let [x, y, count] =
            wanted.fold([0; 3], |[x, y, count], (index, _)| [x + index % width, y + index / width, count + 1]);
        (count > 5).then(|| [x / count, y / count])
    }
}
