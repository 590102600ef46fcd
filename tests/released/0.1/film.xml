<!-- Every element of the language, with numbers whose results can be worked out on paper. -->
<movie size="640x360" fps="25">
  <terrain size="100" height="0" seed="3" color="#406030"/>
  <sun heading="90" pitch="30" strength="1.2" softness="1" color="#ffffff"/>
  <sky clouds="0.4"/>
  <fog distance="150" color="#c0c8d0"/>
  <trees count="12" at="0 0 0" clearing="20" radius="40" height="5" kind="conifer" seed="2"/>
  <mirror at="0 0 -5" heading="0" width="2" height="2" color="#f0f0f0"/>
  <light at="1 2 3" color="#ffe0c0" strength="0.5" reach="8"/>
  <fire at="5 0 5" scale="0.5" count="50"/>
  <smoke at="5 1 5" color="#808080"/>
  <rain at="-9 0 -9"/>

  <role name="guard" model="mannequin" at="1 0 0" heading="90" scale="1" color="#ffd9a0"
        clip="walk" idle="idle" faces="0" route="route.xml">
    <clips file="mannequin"/>
    <prop model="box" joint="RightHand" scale="0.03 1 0.03" pitch="-90" roll="0"/>
    <move to="3 0 -6" speed="2" fade="0.1"/>
    <repeat times="2">
      <turn by="90" seconds="0.5"/>
      <move forward="1" seconds="1"/>
    </repeat>
    <look at="crate" joint="Head"/>
    <play clip="wave" seconds="1" rate="2"/>
    <move via="2 0 -4" to="2 0 -1" seconds="2"/>
    <turn toward="5 0 -1" seconds="1"/>
  </role>
  <prop name="crate" at="-3 0 2" heading="20" scale="0.9" color="#c8955a"/>
  <crowd name="band" count="6" columns="3" spacing="1" scatter="0" stagger="0" variety="0"
         at="10 0 0" heading="0">
    <move forward="4" seconds="4"/>
  </crowd>

  <camera at="0 2 9" look="0 1 0" fov="40"/>
  <camera start="2" orbit="0 1 0" angle="0" pitch="0" distance="5" speed="90"/>
  <camera start="5" follow="guard"/>
  <camera start="8">
    <key time="0" at="0 2 4" look="0 0 0" fov="30"/>
    <key time="2" at="4 2 4"/>
  </camera>
</movie>
