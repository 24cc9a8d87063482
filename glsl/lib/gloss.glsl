#include "lib/material.glsl"

// Many files say "no highlight" only by default, so the settings give every material at least some.
bool material_is_glossier() {
    return material_gloss().x > s_lighting_specular && material_gloss().y >= 1.0;
}

float highlight_strength() {
    return material_is_glossier() ? material_gloss().x : s_lighting_specular;
}

float highlight_exponent() {
    return material_is_glossier() ? material_gloss().y : s_lighting_shininess;
}
