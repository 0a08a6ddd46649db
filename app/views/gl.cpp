#include "app/views/gl.hpp"

#include <array>
#include <string>
#include <vector>

#include <epoxy/gl.h>

#include "assets/assets.hpp"
#include "core/base/refusal.hpp"

namespace reticle::views {
namespace {

std::array<float, 4> channels(ui::Colour colour) {
    const auto channel = [&](unsigned shift) {
        return static_cast<float>(colour.rgb >> shift & 255U) / 255;
    };
    return {channel(16), channel(8), channel(0), static_cast<float>(colour.alpha)};
}

void attach_stage(GLuint program, std::string_view file) {
    const GLuint stage = glCreateShader(file.ends_with(".vert")   ? GL_VERTEX_SHADER
                                        : file.ends_with(".geom") ? GL_GEOMETRY_SHADER
                                                                  : GL_FRAGMENT_SHADER);
    const std::string_view source = asset("shaders/" + std::string(file));
    const char* text = source.data();
    const auto size = static_cast<GLint>(source.size());
    glShaderSource(stage, 1, &text, &size);
    glCompileShader(stage);
    glAttachShader(program, stage);
    glDeleteShader(stage);  // it lives as long as the program
}

}  // namespace

Name::Name(Kind kind) : kind_(kind) {
    switch (kind) {
        case Kind::buffer: glGenBuffers(1, &name_); break;
        case Kind::vertex_array: glGenVertexArrays(1, &name_); break;
        case Kind::texture: glGenTextures(1, &name_); break;
        case Kind::framebuffer: glGenFramebuffers(1, &name_); break;
        case Kind::renderbuffer: glGenRenderbuffers(1, &name_); break;
        case Kind::program: name_ = glCreateProgram(); break;
    }
}

Name::~Name() {
    switch (kind_) {
        case Kind::buffer: glDeleteBuffers(1, &name_); break;
        case Kind::vertex_array: glDeleteVertexArrays(1, &name_); break;
        case Kind::texture: glDeleteTextures(1, &name_); break;
        case Kind::framebuffer: glDeleteFramebuffers(1, &name_); break;
        case Kind::renderbuffer: glDeleteRenderbuffers(1, &name_); break;
        case Kind::program: glDeleteProgram(name_); break;
    }
}

Shader::Shader(std::initializer_list<std::string_view> files) {
    for (const std::string_view file : files) attach_stage(*program_, file);
    glLinkProgram(*program_);
    GLint linked = 0;
    glGetProgramiv(*program_, GL_LINK_STATUS, &linked);
    if (linked != 0) return;
    std::array<char, 1024> log{};
    glGetProgramInfoLog(*program_, log.size(), nullptr, log.data());
    throw Refusal("The graphics driver refused " + std::string(*files.begin()) + ": " + log.data());
}

void Shader::use() const {
    glUseProgram(*program_);
}

void Shader::set(const char* name, int value) const {
    glUniform1i(glGetUniformLocation(*program_, name), value);
}

void Shader::set(const char* name, double value) const {
    glUniform1f(glGetUniformLocation(*program_, name), static_cast<float>(value));
}

void Shader::set(const char* name, Vec2 value) const {
    glUniform2fv(glGetUniformLocation(*program_, name), 1,
                 cv::Vec2f(cv::Vec2d(value.x, value.y)).val);
}

void Shader::set(const char* name, Vec3 value) const {
    glUniform3fv(glGetUniformLocation(*program_, name), 1,
                 cv::Vec3f(cv::Vec3d(value.x, value.y, value.z)).val);
}

void Shader::set(const char* name, ui::Colour value) const {
    glUniform4fv(glGetUniformLocation(*program_, name), 1, channels(value).data());
}

void Shader::set(const char* name, const Matrix& value) const {
    glUniformMatrix4fv(glGetUniformLocation(*program_, name), 1, GL_TRUE, cv::Matx44f(value).val);
}

Mesh::Mesh(std::span<const std::pair<Vec3, Vec3>> corners)
    : count_(static_cast<int>(corners.size())) {
    std::vector<float> numbers;
    for (const auto& [at, normal] : corners) {
        for (const double each : {at.x, at.y, at.z, normal.x, normal.y, normal.z}) {
            numbers.push_back(static_cast<float>(each));
        }
    }
    glBindVertexArray(*array_);
    glBindBuffer(GL_ARRAY_BUFFER, *buffer_);
    glBufferData(GL_ARRAY_BUFFER, std::ssize(numbers) * 4, numbers.data(), GL_STATIC_DRAW);
    set_attribute(0, 3, GL_FLOAT, 6 * sizeof(float), 0);
    set_attribute(1, 3, GL_FLOAT, 6 * sizeof(float), 3 * sizeof(float));
}

void Mesh::draw() const {
    glBindVertexArray(*array_);
    glDrawArrays(GL_TRIANGLES, 0, count_);
}

void clear(ui::Colour colour) {
    glClearBufferfv(GL_COLOR, 0, channels(colour).data());
}

void set_attribute(unsigned index, int count, unsigned type, std::size_t stride,
                   std::size_t offset) {
    glEnableVertexAttribArray(index);
    // NOLINTNEXTLINE(performance-no-int-to-ptr): GL takes the offset as a pointer
    const auto* start = reinterpret_cast<const void*>(offset);
    glVertexAttribPointer(index, count, type, GL_FALSE, static_cast<GLsizei>(stride), start);
}

Surface::Surface(Vec2 size, bool solid) : size_(size), solid_(solid) {
    constexpr int sample_count = 4;
    const auto width = static_cast<int>(size.x);
    const auto height = static_cast<int>(size.y);
    glBindTexture(GL_TEXTURE_2D, *texture_);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    glBindFramebuffer(GL_FRAMEBUFFER, *plain_);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, *texture_, 0);
    if (!solid) return;

    const auto attach = [&](const Name& buffer, int samples, GLenum format, GLenum attachment) {
        glBindRenderbuffer(GL_RENDERBUFFER, *buffer);
        glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, width, height);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, *buffer);
    };
    attach(plain_depth_, 0, GL_DEPTH_COMPONENT24, GL_DEPTH_ATTACHMENT);
    glBindFramebuffer(GL_FRAMEBUFFER, *sampled_);
    attach(samples_, sample_count, GL_RGBA8, GL_COLOR_ATTACHMENT0);
    attach(sampled_depth_, sample_count, GL_DEPTH_COMPONENT24, GL_DEPTH_ATTACHMENT);
}

void Surface::begin(ui::Colour background, bool smooth) {
    smooth_ = solid_ && smooth;
    glBindFramebuffer(GL_FRAMEBUFFER, smooth_ ? *sampled_ : *plain_);
    glViewport(0, 0, static_cast<int>(size_.x), static_cast<int>(size_.y));
    clear(background);
    glClear(GL_DEPTH_BUFFER_BIT);
    glEnable(GL_BLEND);
    glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
}

void Surface::end() const {
    if (smooth_) {
        const auto width = static_cast<int>(size_.x);
        const auto height = static_cast<int>(size_.y);
        glBindFramebuffer(GL_DRAW_FRAMEBUFFER, *plain_);
        glBlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT,
                          GL_NEAREST);
    }
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

}  // namespace reticle::views
