//! A sprite sheet: a row for each direction, a column for each frame, and the feet in the same place in every cell.

use std::convert::identity;
use std::io::{self, Write};
use std::path::Path;

use image::{RgbaImage, imageops};
use serde_json::json;

use super::film::turn;
use super::picture::png_encoder;
use super::{ExportError, Film, Inputs, PendingFile, Timing};
use crate::formats;
use crate::geometry::{Point, Vector, widened};
use crate::gpu::Size;
use crate::limits;
use crate::passes::DrawError;
use crate::printable::printable_json;
use crate::progress::Progress;
use crate::render::{Painter, check_size};
use crate::scene::Scene;

/// Of the JSON file.
const FIELDS: [&str; 9] = ["image", "width", "height", "clip", "directions", "frames", "fps", "pivot", "cells"];

#[derive(Clone, Debug, PartialEq)]
pub struct Sprites {
    pub directions: u32,
    pub film: Film,
}

/// The sheet of one scene.
pub(super) struct Layout {
    scene: Scene,
    timing: Timing,
    directions: u32,
    cell: Size,
    size: Size,
}

impl Sprites {
    pub const USUAL_CELL: Size = Size::new(256, 256);
    pub const MOST_DIRECTIONS: u32 = 360;

    /// The JSON file beside a sheet. Nobody named it, so it replaces only that of an earlier sheet.
    pub fn file_of_cells(sheet: &Path, inputs: &Inputs) -> Result<PendingFile, ExportError> {
        let path = sheet.with_extension("json");
        let file = inputs.output(&path)?;
        let is_a_sheet_s = || {
            let old = formats::read_text(&path).ok().and_then(|text| text.parse::<serde_json::Value>().ok());
            old.as_ref().and_then(|old| old.as_object()).is_some_and(|old| old.keys().eq(FIELDS))
        };
        if path.exists() && !is_a_sheet_s() {
            let cause = io::Error::other("it holds something other than a sprite sheet's cells; choose another name");
            return Err(ExportError::Write { path, cause });
        }
        Ok(file)
    }

    pub(super) fn layout(&self, scene: &Scene, cell: Size) -> Result<Layout, ExportError> {
        let mut scene = scene.clone();
        scene.settings.common.general.transparent = true;
        scene.settings.common.clip.in_place = true;
        let film = Film { spin: false, ..self.film.clone() };
        let timing = if scene.clip().is_some() { film.timing(&scene) } else { film.lasting(Some(0.0)) }?;
        let size = Size::new(cell.width.saturating_mul(timing.range.len() as u32), cell.height * self.directions);
        if check_size(size).is_err() {
            return Err(ExportError::Mismatch(format!(
                "that sprite sheet would be {size}, and the limit is {} pixels a side; use fewer frames or smaller cells",
                limits::PICTURE_SIDE
            )));
        }
        Ok(Layout { scene, timing, directions: self.directions, cell, size })
    }
}

impl Layout {
    /// By which the model is turned in that row, anticlockwise from above.
    fn degrees(&self, row: u32) -> f32 {
        360.0 * row as f32 / self.directions as f32
    }

    fn facing(&self, row: u32) -> Scene {
        let mut scene = self.scene.clone();
        turn(&mut scene, self.degrees(row));
        scene
    }

    /// A row at a time, so that the sheet is never whole in memory.
    pub fn write_png(
        &self,
        painter: &dyn Painter,
        out: &mut dyn Write,
        progress: &Progress,
    ) -> Result<(), ExportError> {
        let Self { timing, cell, size, .. } = self;
        if !limits::can_allocate(4 * size.width as usize * cell.height as usize) {
            return Err(DrawError::from(crate::gpu::GpuError::OutOfMemory).into());
        }
        let mut writer =
            png_encoder(*size, &self.scene, cell.aspect(), out)?.write_header().map_err(io::Error::from)?;
        let mut rows = writer.stream_writer_with_size(1 << 16).map_err(io::Error::from)?;
        let mut strip = RgbaImage::new(size.width, cell.height);
        for row in 0..self.directions {
            timing.each_picture(
                painter,
                &self.facing(row),
                *cell,
                &Progress::default(),
                identity,
                |picture, number| {
                    let column = number - timing.range.start;
                    progress.set((row as f32 + column as f32 / timing.range.len() as f32) / self.directions as f32);
                    imageops::replace(&mut strip, picture, (column * cell.width).into(), 0);
                    Ok(())
                },
            )?;
            rows.write_all(&strip)?;
        }
        Ok(rows.finish().and_then(|()| writer.finish()).map_err(io::Error::from)?)
    }

    /// Where the model stands, in pixels from a cell's top left corner.
    fn pivot(&self) -> [f32; 2] {
        let scene = self.timing.frame(&self.facing(0), 0);
        let (mesh, view) = (scene.mesh(), scene.view(self.cell.aspect()));
        let up = view.model_to_upright.inverse() * Vector::y();
        let lowest = || Point::from(up * mesh.hull().iter().map(|point| point.coords.dot(&up)).fold(0.0, f32::min));
        let foot = mesh.posing.as_ref().map_or_else(lowest, |posing| posing.foot);
        let seen = view.project(view.place(foot)).unwrap_or_default();
        let [width, height] = self.cell.to_f32();
        [(1.0 + seen.x) * width / 2.0, (1.0 - seen.y) * height / 2.0]
    }

    /// As `docs/motion.md` describes it.
    pub fn describe(&self, image: &Path) -> String {
        let Self { timing, cell, size, .. } = self;
        let [x, y] = self.pivot().map(|pixels| widened((pixels * 100.0).round() / 100.0));
        let describe_cell = |row: u32, frame: u32| {
            json!({
                "direction": row,
                "degrees": widened(self.degrees(row)),
                "frame": frame,
                "time": widened(timing.frame(&self.scene, frame).clip_time()),
                "x": (frame - timing.range.start) * cell.width,
                "y": row * cell.height,
                "width": cell.width,
                "height": cell.height,
            })
        };
        let rows =
            (0..self.directions).flat_map(|row| timing.range.clone().map(move |frame| describe_cell(row, frame)));
        let report = json!({
            "image": image.file_name().unwrap_or_default().to_string_lossy(),
            "width": size.width,
            "height": size.height,
            "clip": self.scene.clip().map(|clip| &clip.name),
            "directions": self.directions,
            "frames": timing.range.len(),
            "fps": if timing.fps.fract() == 0.0 { json!(timing.fps as u32) } else { json!(timing.fps) },
            "pivot": { "x": x, "y": y },
            "cells": rows.collect::<Vec<_>>(),
        });
        printable_json(&report)
    }
}
