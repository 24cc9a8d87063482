use std::sync::mpsc;
use std::time::Duration;

use crate::formats::{self, ReadError};
use crate::progress::Progress;
use crate::styles::Style;
use crate::testing::{CUBE_FACES, CUBE_POSITIONS, cube, scene};
use crate::viewer::command::Task;
use crate::viewer::document::memory::Memory;
use crate::viewer::document::{Arrival, Document};
use crate::viewer::job::Job;
use crate::viewer::session::analysis::Analysis;

const LONG: Duration = Duration::from_secs(60);

#[test]
fn an_analysis_that_panics_is_reported_once_and_not_started_again() {
    let mut document = Document::new(scene(cube(), "style=hatch"), Memory::default());
    let mut analysis = Analysis { job: Some(Job::start("Analysing", |_| panic!("out of range"))) };
    while analysis.job.is_some() {
        analysis.drawable(&mut document, None);
    }
    assert!(["Analysing failed", "out of range"].iter().all(|words| document.messages.text().contains(words)));

    document.messages.inform("later");
    assert_eq!(analysis.drawable(&mut document, None).settings.picture.style, Style::Phong);
    assert!(analysis.job.is_none() && document.messages.text() == "later");
}

#[test]
fn a_load_that_panics_keeps_the_model() {
    let mut document = Document::new(scene(cube(), ""), Memory::default());
    document.load("odd.obj", None, Arrival::Opened, |_| panic!("{} too many", 3));
    while document.activity().is_some() {
        document.poll();
    }
    assert!(document.messages.text().contains("3 too many") && document.scene.model.facts.triangles == 12);
}

#[test]
fn opening_another_model_cancels_the_first() {
    let mut document = Document::new(scene(cube(), ""), Memory::default());
    let (go, wait) = mpsc::channel();
    let (report, outcome) = mpsc::channel();
    document.load("slow.obj", None, Arrival::Opened, move |progress: &Progress| {
        wait.recv_timeout(LONG).unwrap();
        let read = formats::from_text("slow.obj", &format!("{CUBE_POSITIONS}{CUBE_FACES}"), progress);
        report.send(read.as_ref().err().map(ReadError::to_string)).unwrap();
        read
    });
    document.carry_out(Task::OpenBundled("sphere.obj"));
    go.send(()).unwrap();
    assert!(outcome.recv_timeout(LONG).unwrap().is_some_and(|error| error.contains("cancelled")));
}
