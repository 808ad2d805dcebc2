/* The key under a picture: a swatch and a text for each label that its colours stand for. */
#ifndef BUGGE_RENDER_KEY_H
#define BUGGE_RENDER_KEY_H

#include "render/picture.h"

/* Enlarges a framed picture to hold its key, if it needs one. */
void key_make_room(picture *drawing);

/* Inside the picture's svg element. */
void key_write(FILE *stream, const picture *drawing);

#endif
