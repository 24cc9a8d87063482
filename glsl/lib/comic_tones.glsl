// What AS_TONE of the comic style has in red, over 255: the shadows, and then the lights. 0 is the flat colour.
const float TONE_SHADOW = 1.0;
const float TONE_CORE = 2.0;
const float TONE_HOLLOW = 3.0;
const float TONE_PATCH = 8.0;
const float TONE_HIGHLIGHT = 9.0;
const float TONE_RIM = 10.0;

vec4 as_tone(float tone) {
    return vec4(tone / 255.0, 0.0, 0.0, 1.0);
}
