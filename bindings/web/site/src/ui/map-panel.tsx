/** The joint map: which joint of each skeleton plays which role. */
import type { JSX } from 'preact';

import type { Joint, Skeleton } from '../project/build.js';
import { type Role, ROLES } from '../project/joint-map.js';
import { fileName } from '../project/names.js';
import * as mapping from '../state/mapping.js';
import { figure } from '../state/view.js';
import { Button } from './controls.js';
import { Listbox } from './listbox.js';

const USES = {
  model: 'character',
  copied: 'copied',
  retargeted: 'retargeted',
  refused: 'does not fit',
};

function groupName({ first, files }: mapping.SkeletonGroup): string {
  const others = files.length > 1 ? ` and ${files.length - 1} more` : '';
  return `${fileName(first.file.path)}${others} (${USES[first.use]})`;
}

function explain({ use, body }: Skeleton): string {
  if (body === 'humanoid') {
    return use === 'copied'
      ? "This is the character's own skeleton, so its clips are copied as they are."
      : 'If a limb moves wrongly, choose its role, and then click the right joint on the stage.';
  }
  return body === 'animal'
    ? 'This is taken for an animal, whose limbs are matched by shape. If it is a humanoid, pick its joints.'
    : 'If this is a humanoid, click the joint on the stage for each role that is needed.';
}

function RoleRow({ role, joints }: { role: Role; joints: readonly Joint[] }): JSX.Element {
  const joint = joints[mapping.roles.value[role.name] ?? -1];
  return (
    <>
      <span class="role-label">{role.label}</span>
      <span class="name grow dim">{joint ? joint.name : '–'}</span>
      {role.isNeeded && !joint ? (
        <span class="tag alert">needed</span>
      ) : (
        role.name in mapping.draft.value && <span class="tag">changed</span>
      )}
    </>
  );
}

export function MapPanel(): JSX.Element {
  const groups = mapping.groups.value;
  const group = mapping.group.value;
  const joints = figure.value?.joints ?? [];
  const role = ROLES.find(({ name }) => name === mapping.chosenRole.value);
  const hasDrafts = mapping.hasDrafts.value;
  return (
    <>
      <div class="section">
        <select
          aria-label="Skeleton"
          value={group ? groups.indexOf(group) : 0}
          onChange={(event) => {
            const chosen = groups[event.currentTarget.selectedIndex];
            if (chosen) {
              mapping.showSkeleton(chosen.first);
            }
          }}
        >
          {groups.map((each, index) => (
            <option key={each.first.file.id} value={index}>
              {groupName(each)}
            </option>
          ))}
        </select>
        <p class="spare small dim">{group && explain(group.first)}</p>
      </div>
      <Listbox
        label="Roles"
        items={ROLES}
        chosen={role}
        onChoose={({ name }) => (mapping.chosenRole.value = name)}
        show={(each) => <RoleRow role={each} joints={joints} />}
      />
      <div class="section footer">
        <div class="row ends">
          <label class="field">
            <span class="spare">{role?.label}</span>
            <select
              aria-label="Joint"
              value={mapping.roles.value[mapping.chosenRole.value] ?? -1}
              onChange={({ currentTarget: { selectedIndex } }) =>
                mapping.assignRole(selectedIndex > 0 ? selectedIndex - 1 : null)
              }
            >
              <option value={-1}>None</option>
              {joints.map(({ name }, place) => (
                <option key={place} value={place}>
                  {name}
                </option>
              ))}
            </select>
          </label>
          <Button isDisabled={!hasDrafts} onPress={mapping.discardDrafts}>
            Discard
          </Button>
          <Button look="primary" isDisabled={!hasDrafts} onPress={mapping.applyDrafts}>
            Apply
          </Button>
        </div>
      </div>
    </>
  );
}
