// What is round a px of the model, from src/passes/light/study.rs. Each is from 0 to 1.
#include "lib/frame.glsl"

uniform sampler2D u_study;

struct Study {
    float hollow;   // ambient occlusion
    float crowding; // of the lines
    float gap;      // just behind a nearer part
    float thinness;
};

Study study_at(vec2 px) {
#ifdef STUDY
    vec4 found = textureLod(u_study, (px + u_origin_px) / u_picture_px, 0.0);
    return Study(min(s_tone_occlusion * found.r, 1.0), found.g, found.b, found.a);
#else
    return Study(0.0, 0.0, 0.0, 0.0);
#endif
}
