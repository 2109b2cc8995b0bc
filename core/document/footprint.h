// The memory that versions of a model take.
#pragma once

#include "core/document/model-objects.h"

// About the bytes that `model` holds and `other` does not. Whatever its objects share counts once.
size_t kw_model_bytes_beyond(const KwModel *model, const KwModel *other);
