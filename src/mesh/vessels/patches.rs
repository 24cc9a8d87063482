//! Patches of the surface, each about half as wide as its tube. Their number does not grow with that of the triangles.

use super::Station;
use super::lumen::Lumen;
use crate::geometry::Point;
use crate::mesh::analysis::graph::Graph;

/// In model radii.
pub const LEAST_RADIUS: f32 = 2e-4;

pub struct Patch {
    /// The triangle that it grew from, and the middle of that.
    pub seed: usize,
    pub point: Point,
    /// The largest that touches it there from within. `None` if no wall is opposite.
    pub ball: Option<Station>,
    pub area: f32,
}

pub struct Patches {
    pub list: Vec<Patch>,
    pub neighbours: Graph,
    /// For each of the piece's triangles.
    pub of_triangle: Vec<u32>,
}

impl Patch {
    /// One with no ball is a narrow way.
    pub fn station(&self) -> Station {
        self.ball.unwrap_or(Station { centre: self.point, radius: LEAST_RADIUS })
    }
}

impl Patches {
    /// `triangles` are the piece's, in order.
    pub fn new(lumen: &Lumen, triangles: &[u32]) -> Self {
        /// Of a patch, in radii of its ball.
        const REACH: f32 = 0.6;
        const NONE: u32 = u32::MAX;
        let mesh = lumen.mesh;
        let is_the_whole = triangles.len() == mesh.triangles.len();
        let slot = |triangle: usize| {
            if is_the_whole { triangle } else { triangles.partition_point(|&other| (other as usize) < triangle) }
        };
        let (mut list, mut links, mut of_triangle) = (Vec::new(), Vec::new(), vec![NONE; triangles.len()]);
        for (first, &seed) in triangles.iter().enumerate() {
            if of_triangle[first] != NONE {
                continue;
            }
            let (seed, number) = (seed as usize, list.len() as u32);
            let mut patch = Patch { seed, point: mesh.centroid(seed), ball: ball(lumen, seed), area: 0.0 };
            let reach = REACH * patch.station().radius;
            of_triangle[first] = number;
            let mut open = vec![seed];
            while let Some(triangle) = open.pop() {
                patch.area += mesh.triangle_area(triangle);
                for next in (3 * triangle..3 * triangle + 3).filter_map(|side| Some(mesh.adjacency.twin(side)? / 3)) {
                    match &mut of_triangle[slot(next)] {
                        owner @ &mut NONE if (mesh.centroid(next) - patch.point).norm() < reach => {
                            *owner = number;
                            open.push(next);
                        }
                        &mut owner if owner != NONE && owner != number && links.last() != Some(&[owner, number]) => {
                            links.push([owner, number])
                        }
                        _ => {}
                    }
                }
            }
            list.push(patch);
        }
        Self { neighbours: Graph::new(list.len(), links.iter().copied()), list, of_triangle }
    }
}

/// The shrinking ball (Ma et al. 2012), from half the way to the wall opposite.
fn ball(lumen: &Lumen, triangle: usize) -> Option<Station> {
    const ROUNDS: usize = 8;
    /// The wall may dent it by this share, so that the noise of a scan does not shrink it to nothing.
    const DENT: f32 = 0.08;
    let point = lumen.mesh.centroid(triangle);
    let inward = lumen.inward(triangle)?;
    let mut radius = lumen.room(point + inward * (0.1 * LEAST_RADIUS), inward, 2.0)? / 2.0;
    // Rays are cheaper than shrinking, and most of what is outside a pipe fails here.
    if lumen.is_a_bore && !lumen.surrounds(Station { centre: point + inward * radius, radius }) {
        return None;
    }
    for _ in 0..ROUNDS {
        let Some(wall) = lumen.wall_near(point + inward * radius, (1.0 - DENT) * radius) else { break };
        radius = (wall.point - point).norm_squared() / (2.0 * (wall.point - point).dot(&inward));
    }
    let ball = Station { centre: point + inward * radius, radius };
    (radius > LEAST_RADIUS && radius < 1.0 && (!lumen.is_a_bore || lumen.surrounds(ball))).then_some(ball)
}
