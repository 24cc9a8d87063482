//! The triangles of a model while it is being cleaned up.

use super::doubles::Doubles;
use super::normals::{Joint, given_normal};
use super::orient::orient;
use super::triangulate::Facet;
use super::vertices::VertexTable;
use crate::asset::{Material, PartName, Soup};
use crate::geometry::{Point, Triangle};
use crate::mesh::adjacency::Adjacency;
use crate::mesh::{Facing, Parts, Sides, Submesh};

/// Its lists run in parallel.
pub struct Faces {
    pub facets: Vec<Facet>,
    /// Into the welded positions.
    pub triangles: Vec<Triangle>,
    /// Known once they are wound.
    sides: Vec<FacetSides>,
    pub facings: Vec<Facing>,
}

/// [`Sides`], in few bytes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum FacetSides {
    Both,
    Outside,
    Inside,
    Doubled { material: u32 },
}

impl Faces {
    pub fn new(facets: Vec<Facet>, triangles: Vec<Triangle>) -> Self {
        Self { facets, triangles, sides: Vec::new(), facings: Vec::new() }
    }

    /// Finds the parts, and makes each face's group its part.
    pub fn label_parts(&self, soup: &mut Soup, positions: &[Point], names: Vec<PartName>) -> Parts {
        let groups = self.facets.iter().map(|facet| soup.faces[facet.face as usize].group).collect();
        let parts = Parts::find(positions, soup.origin, &self.triangles, groups, names);
        for (facet, &part) in self.facets.iter().zip(&parts.of_triangle) {
            soup.faces[facet.face as usize].group = part;
        }
        Parts { of_triangle: Vec::new(), ..parts }
    }

    pub fn retain(&mut self, is_kept: impl Fn(&Facet, &Triangle) -> bool) {
        let mut kept = 0;
        for index in 0..self.facets.len() {
            if is_kept(&self.facets[index], &self.triangles[index]) {
                self.facets[kept] = self.facets[index];
                self.triangles[kept] = self.triangles[index];
                kept += 1;
            }
        }
        self.facets.truncate(kept);
        self.triangles.truncate(kept);
    }

    /// Returns whether there were any with two corners in one place.
    pub fn drop_collapsed(&mut self) -> bool {
        let count = self.facets.len();
        self.retain(|_, [a, b, c]| a != b && b != c && c != a);
        self.facets.len() < count
    }

    /// Winds every face outward, notes which of its sides the file gave, and brings those that are drawn alike
    /// together. Returns their adjacency.
    pub fn wind_outward(
        &mut self,
        positions: &[Point],
        soup: &Soup,
        materials: &[Material],
        doubles: &Doubles,
    ) -> Adjacency {
        let material_of = |facet: &Facet| soup.faces[facet.face as usize].material;
        self.sort_by_key(|faces, index| material_of(&faces.facets[index]));
        let mut adjacency = Adjacency::new(&self.triangles, positions.len());
        let flips = orient(positions, &self.triangles, &adjacency);

        self.sides.reserve_exact(self.facets.len());
        for ((facet, triangle), &is_flipped) in self.facets.iter_mut().zip(&mut self.triangles).zip(&flips) {
            self.facings.push(match is_flipped {
                _ if doubles.is_doubled(facet) => Facing::Both,
                true => Facing::Opposite,
                false => Facing::Same,
            });
            if is_flipped {
                *facet = doubles.other_side(facet).unwrap_or(*facet);
                facet.corners.swap(1, 2);
                triangle.swap(1, 2);
            }
            self.sides.push(match doubles.other_side(facet) {
                Some(back) => FacetSides::Doubled { material: material_of(&back) },
                None if doubles.is_doubled(facet) || !materials[material_of(facet) as usize].is_single_sided => {
                    FacetSides::Both
                }
                None if is_flipped => FacetSides::Inside,
                None => FacetSides::Outside,
            });
        }
        if self.sort_by_key(|faces, index| (material_of(&faces.facets[index]), faces.sides[index])) {
            return Adjacency::new(&self.triangles, positions.len());
        }
        adjacency.turn_over(&flips);
        adjacency
    }

    /// Returns false if they were in order already.
    fn sort_by_key<K: Ord>(&mut self, key: impl Fn(&Self, usize) -> K) -> bool {
        fn reorder<T: Copy>(list: &mut Vec<T>, order: &[u32]) {
            if !list.is_empty() {
                *list = order.iter().map(|&index| list[index as usize]).collect();
            }
        }
        if (0..self.facets.len()).is_sorted_by_key(|index| key(self, index)) {
            return false;
        }
        let mut order: Vec<u32> = (0..self.facets.len() as u32).collect();
        order.sort_by_key(|&index| key(self, index as usize));
        reorder(&mut self.facets, &order);
        reorder(&mut self.triangles, &order);
        reorder(&mut self.sides, &order);
        reorder(&mut self.facings, &order);
        true
    }

    /// What the file says about the edge between any two triangles.
    pub fn joints<'a>(&'a self, soup: &'a Soup) -> impl Fn(usize, usize) -> Joint + Sync + 'a {
        let has_smoothing_groups = soup.faces.iter().any(|face| face.smoothing != 0);
        move |a, b| {
            let [a, b] = [a, b].map(|triangle| self.facets[triangle].face as usize);
            match (soup.faces[a].smoothing, soup.faces[b].smoothing) {
                _ if a == b || soup.is_smooth => Joint::Smooth,
                (a, b) if has_smoothing_groups && (a != b || a == 0) => Joint::Sharp,
                _ => Joint::ByAngle,
            }
        }
    }

    /// For each: only the crease angle decides its normals.
    pub fn have_computed_normals(&self, soup: &Soup) -> Vec<bool> {
        let goes_by_angle = !soup.is_smooth && soup.faces.iter().all(|face| face.smoothing == 0);
        let lacks_normals = |facet: &Facet| facet.corners.iter().all(|corner| given_normal(soup, corner).is_none());
        self.facets.iter().map(|facet| goes_by_angle && lacks_normals(facet)).collect()
    }

    /// The triangles as indices into the table's vertices, and then the insides of the doubled ones.
    pub fn shade(&self, table: &mut VertexTable, doubles: &Doubles) -> (Vec<Triangle>, Vec<Triangle>) {
        let mut backs = Vec::new();
        let shade = |(index, (facet, &triangle)): (usize, (&Facet, &Triangle))| {
            let normals = table.normals(index, facet, triangle);
            backs.extend(doubles.other_side(facet).map(|back| table.add(&back, triangle, normals)));
            table.add(facet, triangle, normals)
        };
        let fronts = self.facets.iter().zip(&self.triangles).enumerate().map(shade).collect();
        (fronts, backs)
    }

    pub fn submeshes(&self, soup: &Soup) -> Vec<Submesh> {
        let key = |index: usize| (soup.faces[self.facets[index].face as usize].material, self.sides[index]);
        let mut submeshes = Vec::new();
        let mut start = 0;
        let mut back_count = 0;
        for end in (1..=self.facets.len()).filter(|&end| end == self.facets.len() || key(end) != key(end - 1)) {
            let sides = match self.sides[start] {
                FacetSides::Both => Sides::Both,
                FacetSides::Outside => Sides::Outside,
                FacetSides::Inside => Sides::Inside,
                FacetSides::Doubled { material } => {
                    let first_back = back_count;
                    back_count += end - start;
                    Sides::Doubled { material: material as usize, first_back }
                }
            };
            submeshes.push(Submesh { triangles: start..end, material: key(start).0 as usize, sides });
            start = end;
        }
        submeshes
    }
}
