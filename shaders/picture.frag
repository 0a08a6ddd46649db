#version 330 core
in vec2 uv;

uniform sampler2D picture;
uniform float feather;  // the share of each side that fades out, so that patches blend

out vec4 colour;

void main() {
    vec2 inside = min(uv, 1.0 - uv);
    colour = vec4(texture(picture, uv).rgb, min(min(inside.x, inside.y) / feather, 1.0));
}
