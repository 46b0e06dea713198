//! A progress bar on standard error, if that is a terminal and the work is long.

use std::io::IsTerminal;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use cv_run::Progress;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

pub struct Bar {
    bar: ProgressBar,
    bytes: Arc<AtomicU64>,
    /// Dropping the sender stops the thread that draws.
    painter: Option<(mpsc::Sender<()>, JoinHandle<()>)>,
}

impl Bar {
    pub fn start() -> Self {
        let (bar, bytes) = (ProgressBar::hidden(), Arc::new(AtomicU64::new(0)));
        let painter = std::io::stderr().is_terminal().then(|| {
            let ((stop, stopped), bar, bytes) = (mpsc::channel(), bar.clone(), bytes.clone());
            let paint = move || {
                let mut wait = 400;
                while stopped.recv_timeout(Duration::from_millis(wait)) == Err(RecvTimeoutError::Timeout) {
                    if std::mem::replace(&mut wait, 80) > 80 {
                        bar.set_draw_target(ProgressDrawTarget::stderr());
                    }
                    bar.set_position(bytes.load(Ordering::Relaxed));
                    bar.tick();
                }
                bar.finish_and_clear();
            };
            (stop, thread::spawn(paint))
        });
        Self { bar, bytes, painter }
    }

    fn show(&self, template: &str) {
        self.bar.set_style(
            ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_spinner()),
        );
    }
}

impl Progress for Bar {
    fn reading(&self, size: Option<u64>) -> Arc<AtomicU64> {
        self.bytes.store(0, Ordering::Relaxed);
        self.bar.set_length(size.unwrap_or(0));
        self.show(if size.is_some() {
            "Reading {bar:40} {bytes} of {total_bytes}"
        } else {
            "{spinner} Reading {bytes}"
        });
        self.bytes.clone()
    }

    fn working(&self, what: &str) {
        self.show(&format!("{{spinner}} {what} {{elapsed}}"));
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        if let Some((stop, painter)) = self.painter.take() {
            drop(stop);
            let _ = painter.join();
        }
    }
}
