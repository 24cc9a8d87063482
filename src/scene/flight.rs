//! The camera that flies along a vessel, inside.

use super::{Axis, Navigation, Scene};
use crate::camera::View;
use crate::geometry::{Vector, tangents};
use crate::mesh::vessels::Station;

/// The whole way, when it flies by itself.
pub const FLIGHT_SECONDS: f32 = 14.0;

struct Route {
    stations: Vec<Station>,
    /// To each.
    distances: Vec<f32>,
}

impl Route {
    /// In radii of the vessel.
    const LOOK_AHEAD: f32 = 2.5;

    fn new(stations: Vec<Station>) -> Self {
        let steps = stations.windows(2).scan(0.0, |sum, pair| {
            *sum += pair[0].distance(&pair[1]);
            Some(*sum)
        });
        Self { distances: std::iter::once(0.0).chain(steps).collect(), stations }
    }

    fn at(&self, distance: f32) -> Station {
        let next = self.distances.partition_point(|&passed| passed <= distance).clamp(1, self.stations.len() - 1);
        let share = (distance - self.distances[next - 1]) / (self.distances[next] - self.distances[next - 1]).max(1e-9);
        self.stations[next - 1].towards(&self.stations[next], share.clamp(0.0, 1.0))
    }

    fn heading(&self, distance: f32) -> Vector {
        let here = self.at(distance);
        let ahead =
            [0.5, 1.0].map(|share| self.at(distance + share * Self::LOOK_AHEAD * here.radius).centre - here.centre);
        (ahead[0] + ahead[1]).try_normalize(1e-9).unwrap_or_else(Vector::z)
    }

    /// It stops short, with some of the vessel still ahead.
    fn length(&self) -> f32 {
        let last = self.stations.len() - 1;
        (self.distances[last] - Self::LOOK_AHEAD * self.stations[last].radius).max(0.5 * self.distances[last])
    }
}

impl Scene {
    pub fn is_in_flight(&self) -> bool {
        !self.settings.explanation.vessels.fly.is_empty()
    }

    /// `None` unless it flies, and the vessels have been found.
    pub(super) fn view_in_flight(&self, outside: &View) -> Option<View> {
        let explanation = &self.settings.explanation;
        let tree = self.is_in_flight().then(|| self.model.known_vessels())??;
        let route = Route::new(tree.route_to(tree.find(&explanation.vessels.fly, &explanation.markup.branches)?));
        let distance = explanation.vessels.along * route.length();
        // Carried along from the start, so that the picture does not roll.
        let passed = route.distances.iter().copied().take_while(|&passed| passed < distance).chain([distance]);
        let up = passed.map(|passed| route.heading(passed)).fold(tangents(route.heading(0.0))[1], |up, heading| {
            (up - heading * up.dot(&heading)).try_normalize(1e-6).unwrap_or(tangents(heading)[1])
        });
        let here = route.at(distance);
        let [eye, ahead] = [here.centre, here.centre + route.heading(distance) * here.radius]
            .map(|point| outside.deform.apply(self.model.placed(point, None)));
        Some(outside.inside(eye, ahead - eye, up, (ahead - eye).norm()))
    }

    /// The wheel and the keys for forward and back move along the vessel. Returns a note.
    pub(super) fn steer_the_flight(&mut self, navigation: &Navigation) -> Option<String> {
        /// Of the route, for a second of a key and for a doubling of the zoom.
        const PACE: f32 = 0.12;
        let vessels = &mut self.settings.explanation.vessels;
        match *navigation {
            Navigation::Move(Axis::Y | Axis::Z, distance) => vessels.along += PACE * distance,
            Navigation::Fly(Axis::Z, seconds) => vessels.along -= PACE * seconds,
            Navigation::Zoom { factor, .. } => vessels.along += PACE * factor.log2(),
            Navigation::Widen(factor) => vessels.along -= PACE * factor.log2(),
            Navigation::ToggleSpin => self.spinning ^= true,
            Navigation::ToggleFly | Navigation::Reframe => {
                vessels.fly.clear();
                self.spinning = false;
                return Some("Outside again".into());
            }
            _ => {}
        }
        Some("In the vessel: W, S or the wheel moves, R flies on, and F leaves".into())
    }
}
