<!-- Every new element but the titles, with numbers that can be worked out on paper. -->
<movie size="640x360" fps="25">
  <finish exposure="1" bloom="0.25" contact="0.5"/>
  <light at="1 2 3" shadows="false"/>
  <cue name="open" start="1" delay="0.5"/>
  <fade from="#000000" seconds="1"/>
  <fade to="#ff0000" start="last" delay="0.5" end="last+1.5"/>
  <sound file="wind" start="open" end="2" from="0.5" volume="0.5" fade="0.1 0.2" loop="true"/>

  <role name="puppet" model="puppet.gltf" idle="stand" map="joints.map" at="-5 0 0">
    <spring joint="Tail" frequency="1" damping="1" drag="0.5" gravity="0 -9.8 0"/>
    <sound file="chime" on="up_left"/>
    <gesture clip="nod" joint="head" from="0.5" to="1" rate="0.5" weight="1" fade="0" times="1"/>
    <morph name="wink_R" weight="0.5" seconds="1" delay="0.5"/>
    <hide mesh="badge" start="1"/>
    <show mesh="badge" start="2"/>
    <wait until="open+0.5"/>
    <play clip="lift" from="0.25" to="0.75" fade="0" hold="true"/>
    <cue name="lifted"/>
  </role>

  <prop name="box" at="0 0 0.4" scale="0.2" grip="0 0 0"/>
  <role name="porter">
    <look at="puppet.head" start="1" delay="1"/>
    <wait until="lifted+0.5"/>
    <take prop="box" joint="left_hand" seconds="1" fade="0.1"/>
    <put prop="box" at="-0.1 0 0.35" heading="90" seconds="1"/>
    <take prop="box" seconds="1"/>
    <throw prop="box" to="0 0 4" height="1" spins="1" heading="0" seconds="1"/>
    <cue name="last" delay="2"/>
  </role>

  <prop name="lift" at="5 0 0">
    <key time="1"/>
    <key time="3" at="5 2 0" heading="90" scale="3"/>
    <hide start="4"/>
  </prop>
  <crowd name="band" count="2" at="10 0 0"><show start="2"/></crowd>

  <camera at="0 1 9" look="0 1 0" aperture="0.025" focus="0 1 5"/>
</movie>
