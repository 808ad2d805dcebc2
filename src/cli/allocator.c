/* jemalloc reads its settings from this name; MALLOC_CONF still overrides them.
 *
 * A run touches most of its memory once and at random, so huge pages spare it both page faults and
 * TLB misses. Large blocks are reused like any others, and not handed back to be faulted in again.
 */
__attribute__((visibility("default"))) const char *malloc_conf =
    "thp:always,metadata_thp:auto,oversize_threshold:0";
