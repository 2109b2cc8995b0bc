// How a part of the search tells its progress.
#pragma once

typedef struct {
    void (*advance)(double part, void *data); // `part` is what is done, from 0 to 1
    void *data;
} KwListener;
