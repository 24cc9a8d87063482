#include "lib/material.glsl"

// Many files say "no highlight" only by default, so the settings give every material at least some.
bool material_is_glossier() {
    return u_material_gloss.x > s_lighting_specular && u_material_gloss.y >= 1.0;
}

float highlight_strength() {
    return material_is_glossier() ? u_material_gloss.x : s_lighting_specular;
}

float highlight_exponent() {
    return material_is_glossier() ? u_material_gloss.y : s_lighting_shininess;
}
