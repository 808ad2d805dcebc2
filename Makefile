BUILD ?= build
CFLAGS ?= -O2 -g
CXXFLAGS ?= -O2 -g
FLAGS = -D_GNU_SOURCE -Iinclude -Isrc -Wall -Wextra -fopenmp -fPIC -fvisibility=hidden -MMD -MP
LIBS = $(shell pkg-config --libs libbliss-cxx zlib expat) -lstdc++ -lm
SOURCES = $(filter-out src/cli/%,$(wildcard src/*/*.c src/*/*.cc))
OBJECTS = $(SOURCES:%=$(BUILD)/%.o)

$(BUILD)/libbugge.a: $(OBJECTS)
	rm -f $@ && $(AR) rcs $@ $^

$(BUILD)/%.c.o: %.c
	@mkdir -p $(@D)
	$(CC) -std=c11 $(FLAGS) $(CFLAGS) -c $< -o $@

$(BUILD)/%.cc.o: %.cc
	@mkdir -p $(@D)
	$(CXX) -std=c++17 $(FLAGS) $(shell pkg-config --cflags libbliss-cxx) $(CXXFLAGS) -c $< -o $@

$(BUILD)/tests/%: tests/%.c $(BUILD)/libbugge.a
	@mkdir -p $(@D)
	$(CC) -std=c11 $(FLAGS) $(CFLAGS) $< $(BUILD)/libbugge.a $(LIBS) -lcmocka -o $@

-include $(OBJECTS:.o=.d)
