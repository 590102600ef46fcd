<!-- The README's moving picture. The bodies that make-bodies writes have no clips of their own, so
     each takes the mannequin's by retargeting. -->
<movie size="760x324" fps="20">
  <role model="robot.glb" at="-2.85 0 0" heading="30" route="motion.xml">
    <clips file="mannequin"/>
  </role>
  <role model="beanpole.glb" at="-1.5 0 0" heading="24" route="motion.xml">
    <clips file="mannequin"/>
  </role>
  <role model="mannequin" at="-0.15 0 0" heading="18" route="motion.xml"/>
  <role model="ogre.glb" at="1.45 0 0" heading="10" route="motion.xml">
    <clips file="mannequin"/>
  </role>
  <role model="bear.glb" at="2.95 0 0" heading="4" route="motion.xml">
    <clips file="mannequin"/>
  </role>
  <camera at="0 2.2 12" look="0 1.42 0" fov="15.3"/>
</movie>
