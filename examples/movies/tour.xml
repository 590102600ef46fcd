<!-- An evening in the hills, with every element of the language. -->
<movie size="1280x720" fps="30" seconds="20">
  <terrain size="320" height="20" seed="3"/>
  <sun heading="-65" pitch="24"/>
  <sky clouds="0.45"/>
  <fog distance="170"/>
  <trees count="420" at="0 0 0" clearing="23" radius="100" height="7"/>

  <!-- The camp. -->
  <fire at="0 0.1 0"/>
  <smoke at="0 0.9 0"/>
  <prop name="hearth" at="0 0 0" heading="25" scale="0.9 0.13 0.14" color="#4a3020"/>
  <prop at="0 0 0" heading="-50" scale="0.9 0.16 0.14" color="#4a3020"/>
  <prop at="-2.4 -0.05 -1.6" heading="30" scale="0.7" color="#b07c48"/>
  <light at="-2.2 1.3 -1.2" strength="0.4"/>
  <mirror at="2.2 -0.05 -2.6" heading="-12" width="1.8" height="2.2"/>
  <rain at="-16 0 -20"/>

  <role name="keeper" at="1.7 0 -0.7" heading="-20" color="#ffd9a0">
    <look at="scout"/>
    <wait seconds="9"/>
    <repeat times="2">
      <play clip="wave"/>
      <wait seconds="1.5"/>
    </repeat>
  </role>

  <role name="scout" at="-11 0 10" heading="120">
    <clips file="mannequin"/>
    <prop joint="RightHand" at="-0.08 -0.03 -0.12" pitch="-90" scale="0.035 0.6 0.035"
          color="#5a3a20"/>
    <fire joint="RightHand" at="-0.08 -0.03 0.5" scale="0.22"/>
    <move via="-7 0 6.5; -4 0 5" to="-1.3 0 1" seconds="10"/>
    <turn toward="1.7 0 -0.7"/>
    <look at="keeper"/>
  </role>

  <crowd name="band" count="24" columns="3" at="16 0 -11" heading="-90" stagger="0.5">
    <move via="4 0 -10" to="-10 0 -11" seconds="19.5"/>
  </crowd>

  <camera fov="40">
    <key time="0" at="-14 5 15" look="0 4.5 0"/>
    <key time="4.5" at="-13 1.6 12" look="-2 2 2"/>
  </camera>
  <camera start="4.5" follow="scout" angle="-60" pitch="2"/>
  <camera start="9" at="1 1.4 7.5" look="0.3 1.1 -1"/>
  <camera start="14" orbit="0 1 0" angle="35" pitch="10" distance="8" speed="-10" fov="40"/>
</movie>
