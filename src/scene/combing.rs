//! Combing the fur with the pointer.

use super::Scene;
use crate::camera::PicturePoint;
use crate::limits;
use crate::markup::Comb;
use crate::passes::fur::combing::Dab;

impl Scene {
    /// Returns a note if it could not be done.
    pub(super) fn comb(&mut self, from: PicturePoint, to: PicturePoint, aspect: f32) -> Option<String> {
        /// Between two touches, in radii of the brush.
        const SPACING: f32 = 0.4;
        if !self.settings.common.hair.show {
            return Some("There is no hair to comb: P grows it".into());
        }
        let (view, mesh) = (self.view(aspect), self.mesh());
        let rays = self.settings.common.surface.ray_caster(&mesh, view.clone());
        let step = (to - from).component_mul(&rays.half_size);
        let brush_points = 2.0 * rays.half_size.y * self.settings.common.hair.brush;
        let along_model = view.model_to_view.rotation.inverse() * step.push(0.0);
        let count = (step.norm() / (SPACING * brush_points)).ceil() as u32;
        let touch = |number: u32| {
            let at = from + (to - from) * number as f32 / count as f32;
            let hit = rays.hit(at.coords.component_mul(&rays.half_size))?;
            let normal = hit.point.vertex(&mesh).normal.try_normalize(1e-6)?;
            let on_the_skin = (along_model - normal * along_model.dot(&normal)).try_normalize(1e-6)?;
            let radius = f64::from(brush_points * rays.point_size(hit.depth)) * self.normalising().radius;
            Some(Comb::new(
                self.pick(at, aspect, false)?,
                radius,
                mesh.turn_of(hit.point.triangle).inverse() * on_the_skin,
            ))
        };
        let touches: Vec<Comb> = (1..=count).filter_map(touch).collect();
        let combs = &mut self.settings.explanation.markup_mut().combs;
        if combs.len() + touches.len() > limits::NOTES {
            return Some(format!("The limit is {} touches of the comb. The Fur tab clears them", limits::NOTES));
        }
        combs.extend(touches);
        None
    }

    /// The combing, on the model as it is arranged.
    pub fn dabs(&self) -> Vec<Dab> {
        let (model, whole) = (&self.model, self.model.whole());
        let dab = |comb: &Comb| {
            let part = comb.pin().part.and_then(|number| number.checked_sub(1));
            let part = part.filter(|&part| part < whole.parts.list.len());
            Dab {
                centre: model.placed(whole.normalising.to_model(comb.pin().at), part),
                radius: (comb.radius / model.normalising.radius) as f32,
                along: comb.along(),
            }
        };
        self.settings.explanation.markup.combs.iter().filter(|_| self.settings.common.hair.show).map(dab).collect()
    }
}
