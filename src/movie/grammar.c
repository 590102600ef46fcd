#include "movie/grammar.h"

#include "base/memory.h"
#include "base/path.h"

#include <string.h>

#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})
#define NONE ((const char *const[]){NULL})
#define LIST(rules) rules, LMB_COUNT_OF(rules)

/* An attribute that may be left out, one that may not, and a word whose default is the first. */
#define MAY(name, kind, fallback, help)                                                            \
    { name, LMB_VALUE_##kind, false, fallback, help, NULL }
#define MUST(name, kind, help)                                                                     \
    { name, LMB_VALUE_##kind, true, NULL, help, NULL }
#define PICK(name, help, first, ...)                                                               \
    { name, LMB_VALUE_CHOICE, false, first, help, NAMES(first, __VA_ARGS__) }

const char *const lmb_built_in_models[] = {"mannequin", "box", "sword", NULL};
const char *const lmb_built_in_sounds[] = {"step",  "swish", "clash", "thud",
                                           "chime", "wind",  "music", NULL};

/* clang-format off */

/* ---- Attributes that several elements have ---- */

#define CASTING \
    MAY("name", TEXT, NULL, "What cameras and looks call it"), \
    MAY("model", MODEL, "mannequin", "The character's file"), \
    MAY("at", POINT, "0 0 0", "Where it starts"), \
    MAY("heading", NUMBER, "0", "The way it faces at first, in degrees"), \
    MAY("scale", NUMBER, "1", "Multiplies its size"), \
    MAY("color", COLOR, "#ffffff", "Its tint"), \
    MAY("clip", CLIP, NULL, "The clip for its moves, or to loop if it has no actions"), \
    MAY("idle", CLIP, NULL, "The clip to stand in"), \
    MAY("faces", NUMBER, NULL, "The heading of the model's front, in its own file"), \
    MAY("route", FILE, NULL, "A file of actions that come before its own"), \
    MAY("map", FILE, NULL, "A joint map, for its model and its clip files")
#define IN_CLIP \
    MAY("clip", CLIP, NULL, "The clip to do it in"), \
    MAY("fade", NUMBER, "0.25", "Seconds of the cross-fade into it")
#define PART_OF_CLIP \
    MUST("clip", CLIP, "The clip to play"), \
    MAY("seconds", NUMBER, NULL, "How long it plays"), \
    MAY("times", COUNT, "1", "How often it plays"), \
    MAY("rate", NUMBER, "1", "Multiplies its speed"), \
    MAY("from", NUMBER, "0", "Where it starts, in seconds of the clip"), \
    MAY("to", NUMBER, NULL, "Where it ends, in seconds of the clip"), \
    MAY("fade", NUMBER, "0.25", "Seconds of the cross-fade")
#define ANGLES \
    MAY("heading", NUMBER, NULL, "Degrees to the left"), \
    MAY("pitch", NUMBER, NULL, "Degrees up"), \
    MAY("roll", NUMBER, NULL, "Degrees about its own Z")
#define WHEN \
    MAY("start", TIME, NULL, "When it happens; by default, after the actions above it"), \
    MAY("delay", NUMBER, "0", "Seconds to add to that")
#define SPAN \
    WHEN, \
    MAY("seconds", NUMBER, NULL, "How long it lasts"), \
    MAY("end", TIME, NULL, "When it ends")
#define MOUNT \
    MAY("at", POINT, NULL, "Where it is"), \
    MAY("joint", JOINT, NULL, "The joint that carries it, inside a role")

/* ---- The cast ---- */

static const lmb_attribute_rule movie[] = {
    MAY("size", PICTURE_SIZE, "1280x720", "The picture's width and height"),
    MAY("fps", NUMBER, "30", "Frames a second"),
    MAY("seconds", NUMBER, NULL, "The film's length"),
};
static const lmb_attribute_rule role[] = {CASTING};
static const lmb_attribute_rule crowd[] = {
    CASTING,
    MAY("count", COUNT, "25", "How many there are"),
    MAY("columns", COUNT, NULL, "How many go abreast"),
    MAY("spacing", NUMBER, NULL, "Metres between their places"),
    MAY("scatter", NUMBER, "0.5", "How far off those they are, from 0 to 1"),
    MAY("stagger", NUMBER, "0", "Each starts up to this many seconds late"),
    MAY("variety", NUMBER, "0.5", "From 0, all alike and in step, to 1"),
};
static const lmb_attribute_rule clips[] = {MUST("file", FILE, "The file that holds them")};
static const lmb_attribute_rule spring[] = {
    MAY("joint", JOINT, NULL, "The first joint of the chain; without it, the model's own springs"),
    MAY("frequency", NUMBER, "2", "Swings a second"),
    MAY("damping", NUMBER, "0.3", "1 just stops it from swinging past"),
    MAY("drag", NUMBER, "0", "Of the air"),
    MAY("gravity", POINT, "0 0 0", "Or wind, in metres per second squared"),
};
static const lmb_attribute_rule prop[] = {
    MAY("name", TEXT, NULL, "What actions, cameras and looks call it"),
    MAY("model", MODEL, "box", "Its file"),
    MOUNT,
    ANGLES,
    MAY("scale", SIZES, "1", "Multiplies its size"),
    MAY("color", COLOR, "#ffffff", "Its tint"),
    MAY("grip", POINT, NULL, "The point of the model that a hand holds"),
};
static const lmb_attribute_rule prop_key[] = {
    MAY("time", TIME, "0", "When it is there"),
    MAY("at", POINT, NULL, "Where it is"),
    ANGLES,
    MAY("scale", SIZES, NULL, "Multiplies its size"),
};

/* ---- Actions ---- */

static const lmb_attribute_rule move[] = {
    MAY("to", POINT, NULL, "Where it goes"),
    MAY("via", POINTS, NULL, "Points to curve through on the way"),
    MAY("forward", NUMBER, NULL, "Metres straight on"),
    MAY("seconds", NUMBER, NULL, "How long it takes"),
    MAY("speed", NUMBER, NULL, "Metres a second"),
    IN_CLIP,
};
static const lmb_attribute_rule turn[] = {
    MAY("by", NUMBER, NULL, "Degrees to the left"),
    MAY("to", NUMBER, NULL, "The heading to end at"),
    MAY("toward", POINT, NULL, "A point to face"),
    MAY("seconds", NUMBER, NULL, "How long it takes"),
    IN_CLIP,
};
static const lmb_attribute_rule play[] = {
    PART_OF_CLIP,
    MAY("hold", FLAG, "false", "Keeps the last pose until the next move or clip"),
};
static const lmb_attribute_rule waiting[] = {
    MAY("seconds", NUMBER, "1", "How long it stands"),
    MAY("until", TIME, NULL, "When it goes on"),
    IN_CLIP,
};
static const lmb_attribute_rule take[] = {
    MUST("prop", PROP, "What it takes"),
    MAY("joint", JOINT, "right_hand", "The hand"),
    MAY("seconds", NUMBER, "1.6", "How long it takes; the hand closes half way"),
    IN_CLIP,
};
static const lmb_attribute_rule put[] = {
    MUST("prop", PROP, "What it puts down"),
    MAY("at", POINT, NULL, "Where; the default is on the ground in front"),
    ANGLES,
    MAY("seconds", NUMBER, "1.6", "How long it takes; the hand opens half way"),
    IN_CLIP,
};
static const lmb_attribute_rule throw[] = {
    MUST("prop", PROP, "What it throws"),
    MAY("to", POINT, NULL, "Where that lands; the default is to drop it"),
    MAY("height", NUMBER, NULL, "How far it rises, in metres"),
    MAY("spins", COUNT, NULL, "How often it goes end over end"),
    ANGLES,
    MAY("seconds", NUMBER, "1", "How long the arm takes; the hand opens half way"),
    IN_CLIP,
};
static const lmb_attribute_rule repeat[] = {MAY("times", COUNT, "2", "How often")};

/* ---- Marks ---- */

static const lmb_attribute_rule cue[] = {MUST("name", TEXT, "What times call it"), WHEN};
static const lmb_attribute_rule look[] = {
    MAY("at", TARGET, NULL, "What it looks at; the default is ahead"),
    MAY("joint", JOINT, "head", "The joint that turns"),
    WHEN,
};
static const lmb_attribute_rule gesture[] = {
    PART_OF_CLIP,
    MAY("joint", JOINT, "spine", "It moves this joint and all below it"),
    MAY("weight", NUMBER, "1", "From 0 to 1"),
    WHEN,
};
static const lmb_attribute_rule morph[] = {
    MUST("name", MORPH, "The morph target"),
    MAY("weight", NUMBER, "1", "The weight that it goes to"),
    MAY("seconds", NUMBER, "0.25", "How long that takes"),
    WHEN,
};
static const lmb_attribute_rule showing[] = {
    MAY("mesh", MESH, NULL, "One mesh; the default is the whole"),
    WHEN,
};
static const lmb_attribute_rule sound[] = {
    MUST("file", SOUND, "The recording"),
    SPAN,
    MAY("from", NUMBER, "0", "Where it starts, in seconds of the file"),
    MAY("volume", NUMBER, "1", "Multiplies its samples"),
    MAY("fade", FADES, "0", "Seconds to fade in, and out"),
    MAY("loop", FLAG, "false", "Plays it again and again"),
    MAY("on", TEXT, NULL, "Plays it at each \"footfall\", or each clip event of this name"),
};
#define LETTERING \
    MUST("text", TEXT, "What it says"), \
    SPAN, \
    MAY("font", FONT, "sans-serif", "A family, and perhaps a style: \"DejaVu Serif Bold\""), \
    MAY("color", COLOR, "#ffffff", "Of the letters")
static const lmb_attribute_rule title[] = {
    LETTERING,
    MAY("size", NUMBER, "10", "Of the letters, in percent of the picture's height"),
    MAY("fade", FADES, "0.5", "Seconds to fade in, and out"),
    PICK("place", "Where it is in the picture", "middle", "top", "bottom"),
};
static const lmb_attribute_rule subtitle[] = {
    LETTERING,
    MAY("size", NUMBER, "4.5", "Of the letters, in percent of the picture's height"),
    MAY("fade", FADES, "0", "Seconds to fade in, and out"),
    PICK("place", "Where it is in the picture", "bottom", "top", "middle"),
};
static const lmb_attribute_rule fade[] = {
    MAY("from", COLOR, NULL, "The colour that the picture comes out of"),
    MAY("to", COLOR, NULL, "The colour that the picture goes into"),
    SPAN,
};

/* ---- Cameras and the stage ---- */

static const lmb_attribute_rule camera[] = {
    MAY("start", TIME, "0", "When the film cuts to it"),
    MAY("at", POINT, NULL, "Where it stands"),
    MAY("look", TARGET, NULL, "What it points at"),
    MAY("follow", TARGET, NULL, "What it goes along with"),
    MAY("orbit", TARGET, NULL, "What it circles"),
    MAY("angle", NUMBER, "30", "Degrees from the subject's front"),
    MAY("pitch", NUMBER, "12", "Degrees above the subject"),
    MAY("distance", NUMBER, NULL, "Metres from the subject"),
    MAY("speed", NUMBER, "30", "Of an orbit, in degrees a second"),
    MAY("fov", NUMBER, "32", "Degrees from the bottom of the picture to the top"),
    MAY("aperture", NUMBER, "0", "The lens's width in metres, which blurs what is out of focus"),
    MAY("focus", TARGET, NULL, "What is sharp; the default is what it points at"),
};
static const lmb_attribute_rule key[] = {
    MAY("time", NUMBER, "0", "Seconds from the camera's start"),
    MAY("at", POINT, NULL, "Where the camera is"),
    MAY("look", TARGET, NULL, "What it points at"),
    MAY("fov", NUMBER, NULL, "Degrees from the bottom of the picture to the top"),
};
static const lmb_attribute_rule finish[] = {
    MAY("exposure", NUMBER, "0", "In stops: 1 is twice as bright"),
    MAY("bloom", NUMBER, "0.3", "The glow round bright things, from 0 to 1"),
    MAY("contact", NUMBER, "0.7", "The shade where things meet, from 0 to 1"),
};
static const lmb_attribute_rule sun[] = {
    MAY("heading", NUMBER, NULL, "The way to it"),
    MAY("pitch", NUMBER, NULL, "Degrees above the horizon"),
    MAY("color", COLOR, NULL, "Of its light"),
    MAY("strength", NUMBER, "1", "Multiplies its light"),
    MAY("softness", NUMBER, NULL, "Its radius in degrees"),
};
static const lmb_attribute_rule sky[] = {
    MAY("clouds", NUMBER, NULL, "From 0 to 1"),
    MAY("right", FILE, NULL, "The image towards +X"),
    MAY("left", FILE, NULL, "The image towards -X"),
    MAY("up", FILE, NULL, "The image towards +Y"),
    MAY("down", FILE, NULL, "The image towards -Y"),
    MAY("front", FILE, NULL, "The image towards +Z"),
    MAY("back", FILE, NULL, "The image towards -Z"),
};
static const lmb_attribute_rule fog[] = {
    MAY("distance", NUMBER, NULL, "Metres at which things are half lost"),
    MAY("color", COLOR, NULL, "What they are lost in"),
};
static const lmb_attribute_rule terrain[] = {
    MAY("map", FILE, NULL, "An image that is white where highest"),
    MAY("size", NUMBER, "200", "Metres each way"),
    MAY("height", NUMBER, NULL, "Metres from the lowest to the highest"),
    MAY("seed", COUNT, "1", "Chooses the hills"),
    MAY("color", COLOR, NULL, "Of the ground"),
    MAY("image", FILE, NULL, "A texture for the ground"),
    MAY("tile", NUMBER, NULL, "Metres after which that repeats"),
};
static const lmb_attribute_rule trees[] = {
    MAY("count", COUNT, "60", "How many there are"),
    MAY("at", POINT, NULL, "The middle of the ring"),
    MAY("clearing", NUMBER, NULL, "Its inner radius"),
    MAY("radius", NUMBER, NULL, "Its outer radius"),
    MAY("height", NUMBER, "6", "Of a tree"),
    PICK("kind", "Their shape", "mixed", "broadleaf", "conifer"),
    MAY("image", FILE, NULL, "A picture of a tree"),
    MAY("seed", COUNT, NULL, "Chooses their places"),
};
static const lmb_attribute_rule mirror[] = {
    MAY("at", POINT, "0 0 -1.5", "Its foot"),
    MAY("heading", NUMBER, "0", "The way it faces"),
    MAY("width", NUMBER, "2", "In metres"),
    MAY("height", NUMBER, "2.2", "In metres"),
    MAY("color", COLOR, NULL, "Its tint"),
};
static const lmb_attribute_rule light[] = {
    MOUNT,
    MAY("color", COLOR, NULL, "Of its light"),
    MAY("strength", NUMBER, "1", "Multiplies its light"),
    MAY("reach", NUMBER, "10", "Metres at which that ends"),
    MAY("shadows", FLAG, NULL, "Whether it casts them; it does if the movie has a finish"),
};
static const lmb_attribute_rule particles[] = {
    MOUNT,
    MAY("scale", NUMBER, "1", "Multiplies its size"),
    MAY("count", COUNT, NULL, "Of particles"),
    MAY("color", COLOR, NULL, "Of the particles"),
};

/* ---- Elements ---- */

#define ACTIONS "move", "turn", "play", "wait", "repeat"
#define ACTING "take", "put", "throw", "look", "gesture", "morph"
#define SHOWING "show", "hide"
#define TRACKS "cue", "sound", "title", "subtitle"
#define MOUNTED "light", "fire", "smoke", "rain"

/* Of two rules with one name, that for a certain parent comes first. */
static const lmb_element_rule rules[] = {
    {"movie", "A film: its cast, cameras, sound, titles and stage",
     "", LIST(movie), LMB_ELEMENT_OTHER,
     NAMES("role", "crowd", "prop", "camera", TRACKS, "fade", "finish", "sun", "sky", "fog",
           "terrain", "trees", "mirror", MOUNTED), NULL},
    {"route", "Actions in a file of their own, for a role's route attribute",
     "", NULL, 0, LMB_ELEMENT_OTHER,
     NAMES(ACTIONS), NULL},
    {"role", "A character, and what it does in turn",
     "", LIST(role), LMB_ELEMENT_OTHER,
     NAMES(ACTIONS, ACTING, SHOWING, TRACKS, "clips", "prop", "spring", MOUNTED), NULL},
    {"crowd", "Many of one character, who all take the same route",
     "", LIST(crowd), LMB_ELEMENT_OTHER,
     NAMES(ACTIONS, SHOWING, "cue", "clips"), NULL},
    {"clips", "More clips, from another file",
     "file=\"\"", LIST(clips), LMB_ELEMENT_OTHER, NONE, NULL},
    {"spring", "A chain of joints that trails and swings",
     "joint=\"\"", LIST(spring), LMB_ELEMENT_OTHER, NONE, NULL},
    {"prop", "A model that stands, is carried, or goes through keys",
     "", LIST(prop), LMB_ELEMENT_OTHER,
     NAMES("key", SHOWING), NULL},
    {"key", "Where the prop is at a time",
     "", LIST(prop_key), LMB_ELEMENT_OTHER, NONE, "prop"},

    {"move", "Goes to a point, in a time, at a speed, or at the pace of the clip",
     "forward=\"2\"", LIST(move), LMB_ELEMENT_ACTION, NONE, NULL},
    {"turn", "Turns on the spot",
     "by=\"90\"", LIST(turn), LMB_ELEMENT_ACTION, NONE, NULL},
    {"play", "Plays a clip",
     "clip=\"\"", LIST(play), LMB_ELEMENT_ACTION, NONE, NULL},
    {"wait", "Stands",
     "seconds=\"1\"", LIST(waiting), LMB_ELEMENT_ACTION, NONE, NULL},
    {"take", "Picks a prop up, or takes it from whoever holds it",
     "prop=\"\"", LIST(take), LMB_ELEMENT_ACTION, NONE, NULL},
    {"put", "Puts a prop down",
     "prop=\"\"", LIST(put), LMB_ELEMENT_ACTION, NONE, NULL},
    {"throw", "Throws a prop, or drops it",
     "prop=\"\"", LIST(throw), LMB_ELEMENT_ACTION, NONE, NULL},
    {"repeat", "Does its actions several times",
     "times=\"2\"", LIST(repeat), LMB_ELEMENT_ACTION,
     NAMES(ACTIONS, ACTING, SHOWING, "sound", "title", "subtitle"), NULL},

    {"cue", "Names a moment, for others to start at or wait for",
     "name=\"\"", LIST(cue), LMB_ELEMENT_MARK, NONE, NULL},
    {"look", "Turns the head to a target, until the next look",
     "", LIST(look), LMB_ELEMENT_MARK, NONE, NULL},
    {"gesture", "Plays a clip on the upper body, over whatever else plays",
     "clip=\"\"", LIST(gesture), LMB_ELEMENT_MARK, NONE, NULL},
    {"morph", "Takes a morph target to a weight, and keeps it there",
     "name=\"\"", LIST(morph), LMB_ELEMENT_MARK, NONE, NULL},
    {"show", "Makes it appear",
     "", LIST(showing), LMB_ELEMENT_MARK, NONE, NULL},
    {"hide", "Makes it disappear",
     "", LIST(showing), LMB_ELEMENT_MARK, NONE, NULL},
    {"sound", "Music, speech or an effect",
     "file=\"chime\"", LIST(sound), LMB_ELEMENT_MARK, NONE, NULL},
    {"title", "Large text over the picture",
     "text=\"Title\"", LIST(title), LMB_ELEMENT_MARK, NONE, NULL},
    {"subtitle", "Small text at the bottom of the picture",
     "text=\"Subtitle\"", LIST(subtitle), LMB_ELEMENT_MARK, NONE, NULL},
    {"fade", "Fades the picture in from a colour, or out to one",
     "to=\"#000000\"", LIST(fade), LMB_ELEMENT_MARK, NONE, NULL},

    {"finish", "The finished look: exposure, bloom and shadows",
     "", LIST(finish), LMB_ELEMENT_OTHER, NONE, NULL},
    {"camera", "Films from its start until the next camera's",
     "", LIST(camera), LMB_ELEMENT_OTHER, NAMES("key"), NULL},
    {"key", "Where the camera is, that long after its start",
     "", LIST(key), LMB_ELEMENT_OTHER, NONE, NULL},
    {"sun", "The light that casts shadows",
     "", LIST(sun), LMB_ELEMENT_OTHER, NONE, NULL},
    {"sky", "A generated sky, or a box of images",
     "", LIST(sky), LMB_ELEMENT_OTHER, NONE, NULL},
    {"fog", "Half hides what is at its distance",
     "", LIST(fog), LMB_ELEMENT_OTHER, NONE, NULL},
    {"terrain", "Generated hills, or those of a height map",
     "", LIST(terrain), LMB_ELEMENT_OTHER, NONE, NULL},
    {"trees", "Trees scattered in a ring",
     "", LIST(trees), LMB_ELEMENT_OTHER, NONE, NULL},
    {"mirror", "An upright mirror",
     "", LIST(mirror), LMB_ELEMENT_OTHER, NONE, NULL},
    {"light", "A lamp, in the world or on a joint",
     "", LIST(light), LMB_ELEMENT_OTHER, NONE, NULL},
    {"fire", "Flames, in the world or on a joint",
     "", LIST(particles), LMB_ELEMENT_OTHER, NONE, NULL},
    {"smoke", "Smoke, in the world or on a joint",
     "", LIST(particles), LMB_ELEMENT_OTHER, NONE, NULL},
    {"rain", "Rain, in the world or on a joint",
     "", LIST(particles), LMB_ELEMENT_OTHER, NONE, NULL},
};

/* An element's name, and then attributes of which it takes one at most. */
static const char *const *const rivals[] = {
    NAMES("move", "to", "forward"),
    NAMES("move", "seconds", "speed"),
    NAMES("turn", "by", "to", "toward"),
    NAMES("play", "seconds", "times"),
    NAMES("gesture", "seconds", "times"),
    NAMES("wait", "seconds", "until"),
    NAMES("sound", "seconds", "end"),
    NAMES("sound", "loop", "on"),
    NAMES("title", "seconds", "end"),
    NAMES("subtitle", "seconds", "end"),
    NAMES("fade", "seconds", "end"),
    NAMES("fade", "from", "to"),
    NAMES("camera", "follow", "orbit", "look"),
};

/* clang-format on */

const lmb_element_rule *lmb_rule_for(const char *name, const char *parent_name) {
    for (int i = 0; i < LMB_COUNT_OF(rules); i++) {
        const char *parent = rules[i].parent;
        if (strcmp(rules[i].name, name) == 0 &&
            (!parent || (parent_name && strcmp(parent, parent_name) == 0))) {
            return &rules[i];
        }
    }
    return NULL;
}

const lmb_attribute_rule *lmb_attribute_rule_for(const lmb_element_rule *rule, const char *name) {
    for (int i = 0; i < rule->attribute_count; i++) {
        if (strcmp(rule->attributes[i].name, name) == 0) {
            return &rule->attributes[i];
        }
    }
    return NULL;
}

bool lmb_is_font_path(const char *font) {
    return lmb_path_has_extension(font, ".ttf") || lmb_path_has_extension(font, ".otf") ||
           lmb_path_has_extension(font, ".ttc");
}

int lmb_find_word(const char *const *words, const char *name) {
    for (int i = 0; words[i]; i++) {
        if (strcmp(words[i], name) == 0) {
            return i;
        }
    }
    return -1;
}

bool lmb_are_rivals(const lmb_element_rule *rule, const char *one, const char *other) {
    for (int i = 0; i < LMB_COUNT_OF(rivals); i++) {
        if (strcmp(rivals[i][0], rule->name) == 0 && lmb_find_word(rivals[i] + 1, one) >= 0 &&
            lmb_find_word(rivals[i] + 1, other) >= 0) {
            return strcmp(one, other) != 0;
        }
    }
    return false;
}
