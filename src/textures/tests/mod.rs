mod patterns;
mod tonal_maps;
