#version 330 core
// Lays a fixed camera's picture on a level of the table, taking out its lens and its perspective.
layout(location = 0) in vec3 corner;  // x and y run from 0 to 1

uniform mat4 machine_to_clip;
uniform vec2 size;    // pixels
uniform vec2 focal;
uniform vec2 centre;  // the pixel on the lens's axis
uniform vec3 above;   // k1, k2 and k3
uniform vec3 below;   // k4, k5 and k6
uniform vec2 decentring;
uniform vec3 eye;     // its Z is its height over the level
uniform vec3 right;
uniform vec3 down;
uniform vec3 forward;
uniform float level;

out vec2 uv;

void main() {
    uv = corner.xy;
    vec2 bent = (uv * size - 0.5 - centre) / focal;
    vec2 ray = bent;
    for (int i = 0; i < 20; ++i) {
        float r2 = dot(ray, ray);
        vec3 powers = vec3(r2, r2 * r2, r2 * r2 * r2);
        vec2 sideways = 2.0 * ray.x * ray.y * decentring + decentring.yx * (r2 + 2.0 * ray * ray);
        ray = (bent - sideways) * (1.0 + dot(below, powers)) / max(1.0 + dot(above, powers), 0.2);
    }
    vec3 way = forward + right * ray.x + down * ray.y;
    gl_Position = machine_to_clip * vec4(eye.xy + way.xy * eye.z / max(-way.z, 0.1), level, 1.0);
}
