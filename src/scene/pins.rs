//! Between places on the model, as its file has it, and the picture: picking, following and measuring.

use std::sync::Arc;

use super::Scene;
use crate::camera::PicturePoint;
use crate::geometry::Point;
use crate::lines::{Hit, RayCaster, Vec2};
use crate::markup::{Measure, Pin, Span};
use crate::mesh::corners::Corner;
use crate::mesh::gauge::Circle;
use crate::mesh::{Mesh, Model};

/// Follows pins into one picture.
pub struct Locator<'a> {
    scene: &'a Scene,
    /// The subject and any ghost, each with its mesh in the pose.
    drawn: Vec<(&'a Model, Arc<Mesh>)>,
}

impl Scene {
    pub fn locator(&self) -> Locator<'_> {
        let models = std::iter::once(&*self.model).chain(self.model.ghost());
        Locator { scene: self, drawn: models.map(|model| (model, self.settings.mesh_of(model))).collect() }
    }

    /// What is under the pointer. If it `snaps`, that is a corner nearby, or else a point of a sharp edge.
    pub fn pick(&self, at: PicturePoint, aspect: f32, snaps: bool) -> Option<Pin> {
        /// In points.
        const NEARBY: f32 = 9.0;
        let share = at.coords.add_scalar(1.0) / 2.0;
        let has_it = |scene: &Self| scene.cell.is_none_or(|cell| cell.corners[0] <= share && share <= cell.corners[1]);
        let scene = self.views(aspect).into_iter().find(has_it)?;
        scene.locator().drawn.iter().find_map(|(model, mesh)| {
            let rays = scene.settings.common.surface.ray_caster(mesh, scene.view(aspect));
            let spot = at.coords.component_mul(&rays.half_size);
            // A corner is often aimed at from outside.
            let round = (0..12).map(|step| (step as f32 * std::f32::consts::TAU / 12.0).sin_cos());
            let misses = round.filter(|_| snaps).map(|(sin, cos)| spot + Vec2::new(cos, sin) * 0.7 * NEARBY);
            let hit = std::iter::once(spot).chain(misses).find_map(|spot| rays.hit(spot))?;
            let corner = snaps.then(|| corner_near(&rays, hit, spot, NEARBY)).flatten();
            let (triangle, point) = match corner {
                Some(corner) => (corner.triangle, corner.point),
                None => (hit.point.triangle, hit.point.vertex(mesh).position),
            };
            let part = model.parts.part_of(triangle) as usize;
            let to_file = self.model.whole().normalising;
            let at = to_file.to_file(self.model.unplaced(mesh.origin_of(triangle, point), part));
            // The digits beyond these are rounding.
            let decimals = 5 - to_file.radius.log10().round() as i32;
            let at = at.map(|value| (value * 10f64.powi(decimals)).round() / 10f64.powi(decimals) + 0.0);
            Some(Pin { at, part: Some(part + 1) })
        })
    }

    /// With the file's unit, to so many figures. `length` is in that unit.
    pub fn written(&self, length: f64, figures: i32) -> String {
        let unit = self.settings.explanation.labels.unit_symbol(self.model.facts.unit.map(|unit| unit.symbol()));
        format!("{}{}", rounded(length, figures), unit.map(|symbol| format!(" {symbol}")).unwrap_or_default())
    }
}

/// With no zeros at the end of its decimals.
pub fn rounded(number: f64, figures: i32) -> String {
    let decimals = (figures - 1 - number.abs().max(1e-12).log10().floor() as i32).max(0) as usize;
    let text = format!("{number:.decimals$}");
    if decimals > 0 { text.trim_end_matches('0').trim_end_matches('.').into() } else { text }
}

fn corner_near(rays: &RayCaster, hit: Hit, spot: Vec2, reach: f32) -> Option<Corner> {
    /// A face that slopes away is longer than it looks.
    const FORESHORTENING: f32 = 4.0;
    let point_size = rays.point_size(hit.depth);
    let corners = rays.mesh.corners_near(hit.point.vertex(rays.mesh).position, FORESHORTENING * reach * point_size);
    let with_miss = |corner: Corner| {
        let place = rays.view.place(corner.point);
        let miss = (rays.spot(place) - spot).norm();
        (miss < reach && rays.clearness(rays.spot(place), -place.z - 2.0 * point_size, &mut None) > 0.0)
            .then_some((miss + if corner.is_a_point { 0.0 } else { reach }, corner))
    };
    corners.into_iter().filter_map(with_miss).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, corner)| corner)
}

impl Locator<'_> {
    /// Where a point of the whole is drawn, if it goes with that part.
    pub fn follow(&self, point: Point, part: usize) -> Point {
        let placed = self.scene.model.placed(point, Some(part));
        let carried = self.drawn.iter().filter(|(_, mesh)| mesh.posing.is_some()).find_map(|(model, mesh)| {
            let is_own = |triangle: usize| model.parts.part_of(triangle) as usize == part;
            Some(mesh.carry(model.mesh.bvh().nearest(&model.mesh, placed, f32::MAX.sqrt(), is_own)?.triangle, placed))
        });
        carried.unwrap_or(placed)
    }

    /// In the model space of the whole. It is that of the file's own surface, which subdividing would shrink.
    pub fn circle(&self, pin: Pin) -> Option<Circle> {
        let (source, whole) = (self.scene.source(), self.scene.model.whole());
        let footing = source.footing(pin)?;
        let circle = source.mesh.circle_through(footing.triangle, footing.on_the_surface)?;
        let centre = whole.normalising.to_model(source.normalising.to_file(circle.centre));
        Some(Circle { centre, radius: (source.in_file(circle.radius) / whole.normalising.radius) as f32, ..circle })
    }

    /// What it comes to, at rest and with no part moved. `None` for the diameter of what is not round.
    pub fn reading(&self, measure: &Measure) -> Option<String> {
        let scene = self.scene;
        Some(match measure.span {
            Span::Distance([from, to]) => scene.written((to.at - from.at).norm(), 4),
            Span::Angle([from, via, to]) => {
                format!(
                    "{}°",
                    rounded((10.0 * (from.at - via.at).angle(&(to.at - via.at)).to_degrees()).round() / 10.0, 4)
                )
            }
            Span::Diameter([on]) => {
                let circle = self.circle(on)?;
                let figures = if circle.is_exact { 4 } else { 3 };
                format!("Ø {}", scene.written(2.0 * scene.model.in_file(circle.radius), figures))
            }
        })
    }
}
