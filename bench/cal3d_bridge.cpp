#include "cal3d_bridge.h"

#include <cal3d/cal3d.h>
#include <cal3d/corekeyframe.h>
#include <cal3d/coretrack.h>

#include <memory>
#include <vector>

struct cal3d_rig {
    CalCoreModel core{"rig"};
    std::vector<CalCoreSubmesh::Vertex> vertices;
    std::vector<std::unique_ptr<CalModel>> characters;
};

static CalVector to_vector(lmb_vec3 v) {
    return {v.x, v.y, v.z};
}

// Cal3D's quaternions turn the other way.
static CalQuaternion to_quaternion(lmb_quat q) {
    return {-q.x, -q.y, -q.z, q.w};
}

cal3d_rig *cal3d_create() {
    auto *rig = new cal3d_rig;
    rig->core.setCoreSkeleton(new CalCoreSkeleton);
    rig->core.addCoreAnimation(new CalCoreAnimation);
    rig->core.addCoreAnimation(new CalCoreAnimation);
    return rig;
}

// Cal3D's animations do not free their tracks.
void cal3d_destroy(cal3d_rig *rig) {
    for (int clip = 0; clip < 2; clip++) {
        std::list<CalCoreTrack *> &tracks = rig->core.getCoreAnimation(clip)->getListCoreTrack();
        for (CalCoreTrack *track : tracks) {
            track->destroy();
            delete track;
        }
        tracks.clear();
    }
    delete rig;
}

int cal3d_add_bone(cal3d_rig *rig, int parent, const lmb_transform *rest) {
    CalCoreSkeleton *skeleton = rig->core.getCoreSkeleton();
    auto *bone = new CalCoreBone(std::to_string(skeleton->getVectorCoreBone().size()));
    bone->setCoreSkeleton(skeleton);
    bone->setParentId(parent);
    bone->setTranslation(to_vector(rest->translation));
    bone->setRotation(to_quaternion(rest->rotation));
    const int index = skeleton->addCoreBone(bone);
    if (parent >= 0) {
        skeleton->getCoreBone(parent)->addChildId(index);
    }
    return index;
}

void cal3d_set_bind(cal3d_rig *rig, int bone, const lmb_transform *bone_from_mesh) {
    CalCoreBone *core = rig->core.getCoreSkeleton()->getCoreBone(bone);
    core->setTranslationBoneSpace(to_vector(bone_from_mesh->translation));
    core->setRotationBoneSpace(to_quaternion(bone_from_mesh->rotation));
}

void cal3d_add_key(cal3d_rig *rig, int clip, int bone, float seconds, const lmb_transform *key) {
    CalCoreAnimation *animation = rig->core.getCoreAnimation(clip);
    CalCoreTrack *track = animation->getCoreTrack(bone);
    if (track == nullptr) {
        track = new CalCoreTrack;
        track->setCoreBoneId(bone);
        animation->addCoreTrack(track);
    }
    auto *frame = new CalCoreKeyframe;
    frame->setTime(seconds);
    frame->setTranslation(to_vector(key->translation));
    frame->setRotation(to_quaternion(key->rotation));
    track->addCoreKeyframe(frame);
}

void cal3d_add_vertex(cal3d_rig *rig, lmb_vec3 position, lmb_vec3 normal,
                      const lmb_influence *influences, int count) {
    CalCoreSubmesh::Vertex vertex{to_vector(position), to_vector(normal), {}, -1, 0};
    for (int i = 0; i < count; i++) {
        vertex.vectorInfluence.push_back({influences[i].bind, influences[i].weight});
    }
    rig->vertices.push_back(vertex);
}

void cal3d_add_characters(cal3d_rig *rig, int count) {
    auto *submesh = new CalCoreSubmesh;
    submesh->reserve(static_cast<int>(rig->vertices.size()), 0, 0, 0);
    submesh->getVectorVertex() = rig->vertices;
    auto *mesh = new CalCoreMesh;
    mesh->addCoreSubmesh(submesh);
    const int mesh_id = rig->core.addCoreMesh(mesh);
    for (int i = 0; i < count; i++) {
        rig->characters.push_back(std::make_unique<CalModel>(&rig->core));
        rig->characters.back()->attachMesh(mesh_id);
        rig->characters.back()->getSkeleton()->calculateState();
    }
}

// Cal3D's mixer keeps its cycles in step, so this gives each clip its own time by the calls that
// the mixer is made of.
void cal3d_pose(cal3d_rig *rig, int character, const float seconds[2], float weight) {
    CalSkeleton *skeleton = rig->characters[static_cast<size_t>(character)]->getSkeleton();
    const std::vector<CalBone *> &bones = skeleton->getVectorBone();
    skeleton->clearState();
    for (int clip = 0; clip < 2; clip++) {
        for (CalCoreTrack *track : rig->core.getCoreAnimation(clip)->getListCoreTrack()) {
            CalVector translation;
            CalQuaternion rotation;
            track->getState(seconds[clip], translation, rotation);
            bones[static_cast<size_t>(track->getCoreBoneId())]->blendState(
                clip == 0 ? 1 - weight : weight, translation, rotation);
        }
    }
    skeleton->lockState();
    skeleton->calculateState();
}

lmb_matrix cal3d_skinning_matrix(const cal3d_rig *rig, int character, int bone) {
    CalBone *posed = rig->characters[static_cast<size_t>(character)]->getSkeleton()->getBone(bone);
    const CalMatrix &m = posed->getTransformMatrix();
    const CalVector &t = posed->getTranslationBoneSpace();
    return {{{m.dxdx, m.dxdy, m.dxdz, t.x},
             {m.dydx, m.dydy, m.dydz, t.y},
             {m.dzdx, m.dzdy, m.dzdz, t.z}}};
}

void cal3d_skin(cal3d_rig *rig, float *vertices) {
    CalModel &model = *rig->characters[0];
    model.getPhysique()->calculateVerticesAndNormals(model.getMesh(0)->getSubmesh(0), vertices);
}
