//! Textures that are grown step by step, on a torus.

use fastrand::Rng;

use super::field::Field;

/// Diffusion-limited aggregation (Witten and Sander 1981): a point wanders until it touches the cluster, and sticks.
/// Older points are brighter.
pub fn aggregation(side: usize, nuclei: usize, seed: u64) -> Field {
    let mut random = Rng::with_seed(seed);
    let (mut age, mut touches) = (Field::filled(side, side, 0.0), Field::filled(side, side, 0.0));
    // How far a wanderer can jump from each texel and be sure to miss the cluster.
    const SIGHT: isize = 12;
    let mut clearance = Field::filled(side, side, SIGHT as f32);
    let total = side * side / 5;
    let mut stuck = 0;
    while stuck < total {
        let (mut x, mut y) = (random.isize(0..side as isize), random.isize(0..side as isize));
        // Starting among the branches would fill them in, so those tries are dropped while there is still room.
        if clearance.at(x, y) < 5.0 - 4.0 * stuck as f32 / total as f32 && random.u8(..) > 0 || age.at(x, y) > 0.0 {
            continue;
        }
        while stuck >= nuclei && touches.at(x, y) == 0.0 {
            let stride = (clearance.at(x, y) - 2.0).max(1.0);
            let (sin, cos) = (random.f32() * std::f32::consts::TAU).sin_cos();
            (x, y) = (x + (stride * cos).round() as isize, y + (stride * sin).round() as isize);
        }
        *age.at_mut(x, y) = 1.0 - 0.55 * stuck as f32 / total as f32;
        for (dx, dy) in (-SIGHT..=SIGHT).flat_map(|dx| (-SIGHT..=SIGHT).map(move |dy| (dx, dy))) {
            let (free, distance) = (clearance.at_mut(x + dx, y + dy), ((dx * dx + dy * dy) as f32).sqrt());
            *free = free.min(distance);
            if distance < 1.5 {
                *touches.at_mut(x + dx, y + dy) = 1.0;
            }
        }
        stuck += 1;
    }
    age
}

/// Each row is a mean of its neighbours in the row before, plus noise. `memory` is how much of it carries over.
pub fn autoregression(side: usize, memory: f32, seed: u64) -> Field {
    let mut random = Rng::with_seed(seed);
    let noise: Vec<f32> = (0..side * side).map(|_| random.f32() - 0.5).collect();
    let mut field = Field::filled(side, side, 0.0);
    // Going round again with the same noise makes the first row follow from the last.
    for _ in 0..4 {
        for ((x, y), noise) in field.texels().zip(&noise) {
            let before = 0.3 * field.at(x - 1, y - 1) + 0.4 * field.at(x, y - 1) + 0.3 * field.at(x + 1, y - 1);
            *field.at_mut(x, y) = memory * before + noise;
        }
    }
    field.levelled(0.5, 0.18)
}

/// Turing 1952, by the model of Gray and Scott (1984). `stripes` goes from spots at 0 to a maze at 1.
pub fn reaction_diffusion(side: usize, stripes: f32, seed: u64) -> Field {
    const STEPS: usize = 4000;
    let (feed, kill) = (0.032 + 0.004 * stripes, 0.0628 - 0.003 * stripes);
    let (mut food, mut grazer) = (Field::filled(side, side, 1.0), Field::filled(side, side, 0.0));
    let mut random = Rng::with_seed(seed);
    for _ in 0..(side * side / 300).max(2) {
        let (x, y) = (random.isize(0..side as isize), random.isize(0..side as isize));
        for n in 0..25 {
            (*food.at_mut(x + n % 5, y + n / 5), *grazer.at_mut(x + n % 5, y + n / 5)) =
                (0.5, 0.2 + 0.1 * random.f32());
        }
    }
    let (mut food_flow, mut grazer_flow) = (food.values.clone(), food.values.clone());
    for _ in 0..STEPS {
        laplacian(&food, &mut food_flow);
        laplacian(&grazer, &mut grazer_flow);
        for ((a, b), (a_flow, b_flow)) in
            food.values.iter_mut().zip(&mut grazer.values).zip(food_flow.iter().zip(&grazer_flow))
        {
            let eaten = *a * *b * *b;
            *a += 0.2 * a_flow - eaten + feed * (1.0 - *a);
            // The floor keeps clear of denormal numbers, which are very slow.
            *b = (*b + 0.1 * b_flow + eaten - (feed + kill) * *b).max(1e-9);
        }
    }
    grazer.levelled(0.5, 0.4)
}

/// By whole rows, which the compiler can vectorise.
fn laplacian(field: &Field, out: &mut [f32]) {
    let (width, row) = (field.width, |y: usize| &field.values[y % field.height * field.width..][..field.width]);
    for (y, out) in out.chunks_mut(width).enumerate() {
        let here = row(y);
        for (out, ((above, below), middle)) in
            out.iter_mut().zip(row(y + field.height - 1).iter().zip(row(y + 1)).zip(here))
        {
            *out = above + below - 4.0 * middle;
        }
        out[1..].iter_mut().zip(here).for_each(|(out, left)| *out += left);
        out.iter_mut().zip(&here[1..]).for_each(|(out, right)| *out += right);
        out[0] += here[width - 1];
        out[width - 1] += here[0];
    }
}
