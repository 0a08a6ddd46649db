// Owners for the few kinds of OpenGL object that the views use. Drawing thread only.
#pragma once

#include <initializer_list>
#include <memory>
#include <span>
#include <string_view>

#include <opencv2/core/matx.hpp>

#include "app/widgets/theme.hpp"
#include "core/geometry/vec.hpp"

namespace reticle::views {

using Matrix = cv::Matx44d;

/// A GL name that deletes itself.
class Name {
public:
    enum class Kind : std::uint8_t {
        buffer,
        vertex_array,
        texture,
        framebuffer,
        renderbuffer,
        program
    };

    explicit Name(Kind kind);
    ~Name();
    Name(const Name&) = delete;
    Name& operator=(const Name&) = delete;

    unsigned operator*() const { return name_; }

private:
    Kind kind_;
    unsigned name_ = 0;
};

class Shader {
public:
    /// The stages' files in shaders/.
    explicit Shader(std::initializer_list<std::string_view> files);

    void use() const;
    void set(const char* name, int value) const;
    void set(const char* name, double value) const;
    void set(const char* name, Vec2 value) const;
    void set(const char* name, Vec3 value) const;
    void set(const char* name, ui::Colour value) const;
    void set(const char* name, const Matrix& value) const;

private:
    Name program_{Name::Kind::program};
};

/// Fills the bound framebuffer.
void clear(ui::Colour colour);

/// Describes one attribute of the bound buffer to the bound vertex array.
void set_attribute(unsigned index, int count, unsigned type, std::size_t stride,
                   std::size_t offset);

/// Triangles, as a position and a normal for each corner.
class Mesh {
public:
    explicit Mesh(std::span<const std::pair<Vec3, Vec3>> corners);
    void draw() const;

private:
    Name array_{Name::Kind::vertex_array};
    Name buffer_{Name::Kind::buffer};
    int count_;
};

/// Somewhere to draw a view, kept so that an unchanged view costs nothing to show again.
class Surface {
public:
    /// `solid` adds a depth buffer.
    Surface(Vec2 size, bool solid);

    Vec2 size() const { return size_; }
    unsigned texture() const { return *texture_; }
    /// Smooth edges double the cost of a solid view without a GPU.
    void begin(ui::Colour background, bool smooth);
    void end() const;

private:
    Vec2 size_;
    bool solid_;
    bool smooth_ = false;
    Name texture_{Name::Kind::texture};
    Name plain_{Name::Kind::framebuffer};
    Name sampled_{Name::Kind::framebuffer};
    Name samples_{Name::Kind::renderbuffer};
    Name sampled_depth_{Name::Kind::renderbuffer};
    Name plain_depth_{Name::Kind::renderbuffer};
};

}  // namespace reticle::views
