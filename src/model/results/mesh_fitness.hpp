#pragma once

#include "core/error.hpp"
#include "model/model.hpp"

namespace femish {

// Warnings that the chosen problem's answer, though right for its mesh, is far from the truth.

/// Before a solve: a directional material follows axes that jump from element to element.
void check_material_axes(const Model& model, const Warn& warn);

/// After one: linear elements have made an elastic body far too stiff.
void check_locking(const Model& model, const Warn& warn);

}  // namespace femish
