/* Reads the input as a model: as it is, and with its length and checksum put right, so that damage
 * reaches the sections. A model that is accepted must decode to a graph of its declared size. */
#include "fuzz.h"

#include "base/array.h"
#include "store/model_file.h"

#include <zlib.h>

static void try_model(const unsigned char *bytes, size_t size) {
    bugge_model *model = NULL;
    bugge_error error = {""};
    if (model_parse(bytes, size, "x", &model, &error) != BUGGE_OK) {
        REQUIRE(!model && error.message[0]);
        return;
    }
    bugge_graph *graph = NULL;
    REQUIRE(bugge_model_decode(model, &graph, NULL) == BUGGE_OK);
    REQUIRE(bugge_graph_describe(graph)->vertices == bugge_model_describe(model)->vertices);
    REQUIRE(bugge_graph_describe(graph)->edges == bugge_model_describe(model)->edges
                                                      << bugge_model_describe(model)->undirected);
    check_round_trip(graph, file_name(size), size / 3);
    bugge_graph_free(graph);
    bugge_model_free(model);
}

static void put_number(unsigned char *at, uint64_t number, size_t bytes) {
    for (size_t i = 0; i < bytes; i++) {
        at[i] = (unsigned char)(number >> 8 * i);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    try_model(bytes, size);
    if (size >= MODEL_HEADER_BYTES + MODEL_CHECKSUM_BYTES) {
        unsigned char *mended = array_copy(bytes, size, 1);
        size_t summed = size - MODEL_CHECKSUM_BYTES;
        REQUIRE(mended);
        put_number(mended + MODEL_HEADER_BYTES - sizeof(uint64_t), size, sizeof(uint64_t));
        put_number(mended + summed, crc32_z(0, mended, summed), MODEL_CHECKSUM_BYTES);
        try_model(mended, size);
        free(mended);
    }
    return 0;
}
